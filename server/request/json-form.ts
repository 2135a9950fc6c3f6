import { isUtf8 } from 'node:buffer';
import { decodeResult } from '../../library/run/decode.js';
import { badRequest, refusal } from '../base/problem.js';
import type { Upload } from '../work/task.js';
import { type Draft, isStylesheetWord } from './draft.js';
import { quoted } from './fields.js';

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

function textOf(body: Buffer, charset = 'utf-8'): string {
  const isWide = (body[0] === 0xff && body[1] === 0xfe) || (body[0] === 0xfe && body[1] === 0xff);
  if (!isWide && /^utf-?8$/i.test(charset) && !isUtf8(body)) {
    throw badRequest('the JSON request is not UTF-8', 'name its encoding in the charset of Content-Type');
  }
  try {
    return decodeResult(body, isWide ? 'UTF-16' : charset).replace(/^\uFEFF/, '');
  } catch {
    throw refusal('UNSUPPORTED_MEDIA_TYPE', `the JSON request cannot be read as ${quoted(charset)}`);
  }
}

function parse(text: string): object {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw badRequest(`the request is not JSON: ${(error as Error).message}`);
  }
  if (isObject(value) && !Array.isArray(value)) return value;
  throw badRequest('a JSON request is an object', 'to send a JSON document as the body, add from=json to the URL');
}

/** The member `source` as it was written: parsing it and writing it again would change its digits and its order. */
async function sourceAsWritten(text: string): Promise<string> {
  const scanner = (await import('jsonc-parser')).createScanner(text, true);
  let [depth, start, isSource, found] = [0, 0, false, ''];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const first = text[scanner.getTokenOffset()];
    if (first === '"' && depth === 1) isSource = scanner.getTokenValue() === 'source';
    else if ((first === '{' || first === '[') && ++depth === 2) start = scanner.getTokenOffset();
    else if ((first === '}' || first === ']') && --depth === 1 && isSource) {
      found = text.slice(start, scanner.getPosition());
    }
  }
  return found;
}

function upload(name: string, text: unknown, mediaType?: string): Upload {
  if (typeof text !== 'string') throw badRequest(`${quoted(name)} must be a string`);
  return { name, bytes: Buffer.from(text), charset: 'utf-8', mediaType };
}

function entriesOf(name: string, value: unknown): [string, unknown][] {
  if (isObject(value) && !Array.isArray(value)) return Object.entries(value);
  throw badRequest(`${name} must be an object`);
}

/** A side file has no charset beside it, so its declaration is made to say what its bytes now are. */
function sideFile([name, text]: [string, unknown]): Upload {
  const declaresOther = typeof text === 'string' && /^<\?xml[^>]*encoding\s*=\s*["'](?!utf-8["'])/i.test(text);
  const relabelled = declaresOther ? text.replace(/(encoding\s*=\s*["'])[^"']*/, '$1UTF-8') : text;
  return upload(name, relabelled);
}

/** Makes one of `files` the source or the stylesheet, so that what it refers to is found from its own folder. */
function chooseFile(draft: Draft, role: 'source' | 'stylesheet', name: unknown): void {
  if (name === undefined || name === null) return;
  if (draft[role] !== undefined) throw badRequest(`give ${role} or ${role}File, not both`);
  draft[role] = draft.files?.find((file) => file.name === name);
  if (draft[role] === undefined) throw badRequest(`${role}File must be a name in files, not ${quoted(String(name))}`);
}

export async function readJsonForm(draft: Draft, body: Buffer, charset: string | undefined): Promise<void> {
  const text = textOf(body, charset);
  const { sourceFile, stylesheetFile, ...members } = parse(text) as Record<string, unknown>;
  for (const [name, value] of Object.entries(members)) {
    if (value === null) continue;
    if (name === 'source') {
      draft.source = isObject(value)
        ? upload(name, await sourceAsWritten(text), 'application/json')
        : upload(name, value);
    } else if (name === 'stylesheet') draft.stylesheet = upload(name, value);
    else if (name === 'files') draft.files = entriesOf(name, value).map(sideFile);
    else if (name === 'params') for (const [key, item] of entriesOf(name, value)) draft.setParameter(key, item);
    else if (name === 'namespaces') for (const [key, item] of entriesOf(name, value)) draft.setNamespace(key, item);
    else if (!draft.trySet(name, value)) {
      const hint = 'to send a JSON document as the body, add from=json to the URL; /openapi.json lists the members';
      throw badRequest(
        `a JSON request has no member ${quoted(name)}`,
        isStylesheetWord(name) ? 'the stylesheet is the member "stylesheet", and the document is "source"' : hint,
      );
    }
  }
  chooseFile(draft, 'source', sourceFile);
  chooseFile(draft, 'stylesheet', stylesheetFile);
}
