import { XsltError } from '../../engine/base/errors.js';
import type { Resource } from '../../engine/base/resource.js';
import { domSource, isDomNode } from '../../engine/formats/dom/import.js';
import type { DocumentSource } from '../../engine/xml/document-source.js';
import { xmlSource } from '../../engine/xml/parse.js';
import { embeddedBuiltin } from '../files/builtin.js';
import { formatOf } from '../files/format.js';
import type { Source, SourceFormat } from '../options/types.js';
import type { Call, Eventually } from './call.js';
import {
  baseOf,
  bytesResource,
  type Descriptor,
  fileRequest,
  formOf,
  isBytes,
  notASource,
  textResource,
  urlRequest,
} from './source-forms.js';

type Role = 'document' | 'stylesheet';

export interface OpenedSource {
  readonly document: DocumentSource;
  readonly format: SourceFormat;
  /** What it is read from, unless that is a DOM, an object or a part of another document. */
  readonly resource: Resource | undefined;
  /** Whether the caller gave its content, as opposed to its location. */
  readonly isInline: boolean;
}

/** Gets a source's bytes and the reader for its format. It may throw `ResourcePending`. */
export function openSource(source: Source, role: Role, call: Call): Eventually<OpenedSource> {
  const hasUploads = call.settings.uploads !== undefined;
  if (typeof source === 'string') {
    return openResource(textResource(markup(source), baseOf(undefined, hasUploads)), 'xml', role, call, true);
  }
  if (typeof source !== 'object' || source === null) throw notASource(source);
  if (isDomNode(source)) return { document: domSource(source), format: 'xml', resource: undefined, isInline: true };
  const given: Descriptor = ArrayBuffer.isView(source) && isBytes(source) ? { bytes: source } : (source as Descriptor);
  switch (formOf(given)) {
    case 'bytes':
      return openResource(bytesResource(given, baseOf(given.baseURI, hasUploads)), given.format, role, call, true);
    case 'text':
      return openResource(textResource(given.text, baseOf(given.baseURI, hasUploads)), given.format, role, call, true);
    case 'file': {
      const embedded = role === 'stylesheet' ? embeddedBuiltin(given.file) : undefined;
      return openResource(embedded ?? call.loader.load(fileRequest(given.file, role)), given.format, role, call, false);
    }
    case 'url':
      return openResource(call.loader.load(urlRequest(given, role)), given.format, role, call, false);
    case 'object':
      return openObject(given.object, baseOf(given.baseURI, hasUploads), call);
    case undefined:
      return openObject(source, baseOf(undefined, hasUploads), call);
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
): Eventually<OpenedSource> {
  const { sourceEncoding } = call.settings.options;
  const resource = role === 'document' && sourceEncoding !== undefined ? { ...found, charset: sourceEncoding } : found;
  const format = given ?? (role === 'stylesheet' ? 'xml' : formatOf(resource));
  if (format === 'xml') return { document: xmlSource(resource, role), format, resource, isInline };
  return otherFormat(resource, format, call).then((document) => ({ document, format, resource, isInline }));
}

async function otherFormat(resource: Resource, format: 'html' | 'json', call: Call): Promise<DocumentSource> {
  if (format === 'html') return (await import('../../engine/formats/html/source.js')).htmlSource(resource);
  return (await import('../../engine/formats/json/source.js')).jsonSource(resource, call.settings.options.json);
}

async function openObject(value: unknown, uri: string, call: Call): Promise<OpenedSource> {
  const { objectSource } = await import('../../engine/formats/json/source.js');
  const document = objectSource(value, uri, call.settings.options.json);
  return { document, format: 'json', resource: undefined, isInline: true };
}
