import { type DocumentSource, xmlSource } from '../../engine/documents.js';
import * as dom from '../../engine/formats/dom/import.js'; // deferred
import { isDomNode } from '../../engine/formats/dom/types.js';
import * as html from '../../engine/formats/html/source.js'; // deferred
import * as json from '../../engine/formats/json/source.js'; // deferred
import { type Resource, XsltError } from '../../engine/host.js';
import type { Steps } from '../base/steps.js';
import { embeddedBuiltin, withBuiltinHint } from '../files/builtin.js';
import { formatOf } from '../files/format.js';
import { unpacked } from '../files/gzip.js';
import type { Source, SourceFormat } from '../options/types.js';
import type { Call } from './call.js';
import * as hints from './format-hints.js'; // deferred
import {
  baseOf,
  bytesResource,
  type Descriptor,
  descriptorOf,
  fileRequest,
  formOf,
  isBytes,
  isStream,
  notASource,
  textResource,
  urlRequest,
} from './source-forms.js';
import * as streams from './streams.js'; // deferred

type Role = 'document' | 'stylesheet';

export interface OpenedSource {
  readonly document: DocumentSource;
  readonly format: SourceFormat;
  /** What it is read from, unless that is a DOM, an object or a part of another document. */
  readonly resource: Resource | undefined;
  /** Whether the caller gave its content, as opposed to its location. */
  readonly isInline: boolean;
}

/** Gets a source's bytes and the reader for its format. */
export function* loadSource(source: Source, role: Role, call: Call): Steps<OpenedSource> {
  if (!isStream(source)) return yield* call.attempt(() => openSource(source, role, call));
  call.requireWaiting('a stream, Blob or Response');
  const base = baseOf(undefined, call.settings.uploads !== undefined);
  const { resource, format } = yield* call.attempt(() =>
    streams.readStream(source as object, base, call.limits, call.settings.options.signal),
  );
  return yield* call.attempt(() => openResource(resource, role === 'document' ? format : 'xml', role, call, true));
}

export function openSource(source: Source, role: Role, call: Call): OpenedSource {
  const hasUploads = call.settings.uploads !== undefined;
  if (typeof source === 'string') {
    return openResource(textResource(markup(source), baseOf(undefined, hasUploads)), 'xml', role, call, true);
  }
  if (typeof source !== 'object' || source === null) throw notASource(source);
  if (isDomNode(source)) return { document: dom.domSource(source), format: 'xml', resource: undefined, isInline: true };
  const given: Descriptor = ArrayBuffer.isView(source) && isBytes(source) ? { bytes: source } : descriptorOf(source);
  switch (formOf(given)) {
    case 'bytes':
      return openResource(bytesResource(given, baseOf(given.baseURI, hasUploads)), given.format, role, call, true);
    case 'text':
      return openResource(textResource(given.text, baseOf(given.baseURI, hasUploads)), given.format, role, call, true);
    case 'file':
      return openResource(fileResource(given.file, role, call), given.format, role, call, false);
    case 'url':
      return openResource(call.loader.load(urlRequest(given, role)), given.format, role, call, false);
    case 'object':
      return openObject(given.object, baseOf(given.baseURI, hasUploads), call);
    case undefined:
      warnOfPath(given, call);
      return openObject(source, baseOf(undefined, hasUploads), call);
  }
}

function fileResource(file: Descriptor['file'], role: Role, call: Call): Resource {
  if (role === 'document') return call.loader.load(fileRequest(file, role));
  try {
    return embeddedBuiltin(file) ?? call.loader.load(fileRequest(file, role));
  } catch (error) {
    throw withBuiltinHint(error, file);
  }
}

function markup(text: string): string {
  if (text.includes('<') || text.trim() === '') return text;
  const hint = 'a bare string is XML text: give a path as { file } and a URL as { url }';
  throw new XsltError('XML_MALFORMED', 'the text holds no markup', { line: 1, column: 1, hint });
}

export function openResource(
  found: Resource,
  given: SourceFormat | undefined,
  role: Role,
  call: Call,
  isInline: boolean,
): OpenedSource {
  const { sourceEncoding } = call.settings.options;
  const plain = isInline ? unpacked(found, call.limits) : found;
  const resource = role === 'document' && sourceEncoding !== undefined ? { ...plain, charset: sourceEncoding } : plain;
  const format = given ?? (role === 'stylesheet' ? 'xml' : formatOf(resource));
  return { document: readerFor(resource, format, role, call), format, resource, isInline };
}

function hintingXmlSource(resource: Resource, role: Role): DocumentSource {
  const source = xmlSource(resource, role);
  const read: DocumentSource['read'] = (tree, environment, strip) => {
    try {
      return source.read(tree, environment, strip);
    } catch (error) {
      throw hints.withFormatHint(error, resource, role);
    }
  };
  return { uri: source.uri, resource, read };
}

function readerFor(resource: Resource, format: SourceFormat, role: Role, call: Call): DocumentSource {
  if (format === 'xml')
    return call.settings.options.compat === 'libxslt' ? xmlSource(resource, role) : hintingXmlSource(resource, role);
  return format === 'html' ? html.htmlSource(resource) : json.jsonSource(resource, call.settings.options.json);
}

function openObject(value: unknown, uri: string, call: Call): OpenedSource {
  const document = json.objectSource(value, uri, call.settings.options.json);
  return { document, format: 'json', resource: undefined, isInline: true };
}

/** `{ path: 'a.xml' }` is data, but is seldom meant so. With no `onMessage`, the warning would be lost. */
function warnOfPath(source: object, call: Call): void {
  const [key, ...others] = Object.keys(source);
  if (!/^(path|file_?(name|path))$/i.test(key) || others.some((other) => other !== 'format')) return;
  const value = Reflect.get(source, key);
  if (typeof value !== 'string' && !(value instanceof URL)) return;
  const text = `{ ${key} } is read as data: give a file as { file }, or data as { object }`;
  if (call.isHeard) call.report({ kind: 'warning', text, cause: { code: 'INVALID_ARGUMENT' } });
  else process.emitWarning(text, 'XsltWarning');
}
