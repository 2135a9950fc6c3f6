import { utf8Bytes } from '#platform';
import { type DocumentSource, xmlSource } from '../../engine/documents.js';
import { htmlSource } from '../../engine/formats/html/source.js';
import { jsonSource } from '../../engine/formats/json/source.js';
import {
  DEFAULT_LIMITS,
  type Environment,
  type Limits,
  type Message,
  type Reference,
  type Resource,
  XsltError,
} from '../../engine/host.js';
import { type Habits, PRESETS, STANDARD_HABITS } from '../../engine/presets.js';
import type { Inputs, Note, RawFile, TextFile } from './protocol.js';

const FOLDER = 'workbench:/';
/** Low enough that a runaway stylesheet fails before the browser ends the page. */
const LIMITS: Limits = { ...DEFAULT_LIMITS, outputBytes: 32 * 1024 * 1024, nodes: 10_000_000 };

const uriOf = (name: string): string => FOLDER + name.split('/').map(encodeURIComponent).join('/');

export function nameOf(uri: string): string {
  try {
    return uri.startsWith(FOLDER) ? decodeURIComponent(uri.slice(FOLDER.length)) : uri;
  } catch {
    return uri;
  }
}

export function resourceOf(file: TextFile | RawFile): Resource {
  const uri = uriOf(file.name);
  return 'text' in file ? { uri, bytes: utf8Bytes(file.text), charset: 'utf-8' } : { uri, bytes: file.bytes };
}

export function sourceOf({ source, from }: Inputs): DocumentSource {
  return { xml: xmlSource, html: htmlSource, json: jsonSource }[from](resourceOf(source));
}

export const resourceNamed = ({ files }: Inputs, name: string): Resource =>
  load(files, { href: uriOf(name), base: '' });

function load(files: Inputs['files'], { href, base }: Pick<Reference, 'href' | 'base'>): Resource {
  const uri = URL.canParse(href, base || FOLDER) ? new URL(href, base || FOLDER).href.replace(/#.*/s, '') : href;
  if (/^https?:/.test(uri)) {
    const hint = 'add it as a file and refer to that, or run on a service that may fetch it';
    throw new XsltError('ACCESS_DENIED', `${uri} is not fetched, since nothing leaves this page`, { hint });
  }
  const wanted = nameOf(uri).replaceAll('\\', '/');
  const file = files.find(({ name }) => name === wanted);
  if (file !== undefined) return resourceOf(file);
  const namesake = files.find(({ name }) => name.split('/').at(-1) === wanted.split('/').at(-1));
  const hint = namesake
    ? `if you mean ${namesake.name}, rename it with the … button`
    : 'open that file, or drop it here';
  throw new XsltError('NOT_FOUND', `there is no file named ${wanted}`, { hint });
}

/** It can read the given files and nothing else. */
export function environmentOf(
  { files, compat }: Pick<Inputs, 'files' | 'compat'>,
  report: (message: Message) => void,
): Environment<Habits> {
  const habits = compat === undefined ? STANDARD_HABITS : PRESETS[compat];
  return { loader: { load: (reference) => load(files, reference) }, limits: LIMITS, habits, parse: {}, report };
}

export function noteOfMessage({ kind, text, uri, line, column }: Omit<Note, 'hint'>): Note {
  return { kind, text: text.replaceAll(FOLDER, ''), uri: uri && nameOf(uri), line, column };
}

export function noteOfError(error: unknown): Note {
  if (!(error instanceof XsltError)) return { kind: 'error', text: String(error) };
  const { message, hint, uri, line, column } = error;
  // A page has no flags to raise a limit with.
  const text = message.replace(/ \(raise it with .*\)$/, '');
  return { ...noteOfMessage({ kind: 'error', text, uri, line, column }), hint };
}
