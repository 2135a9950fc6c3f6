import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { type Resource, XsltError } from '../../engine/host.js';
import { describe, invalidArgument } from '../base/errors.js';
import { BUILTIN_PREFIX, builtinPath } from '../files/builtin.js';
import { givenPath, isRemote, toUri, UPLOAD_ROOT } from '../files/uris.js';
import type { Request } from '../loader/loader.js';
import { headers as checkHeaders, isRecord, isResult, oneOf } from '../options/checks.js';
import type { SourceFormat } from '../options/types.js';

/** The fields of all the forms of a source, before they are checked. */
export interface Descriptor {
  file?: unknown;
  url?: unknown;
  text?: unknown;
  bytes?: unknown;
  object?: unknown;
  baseURI?: unknown;
  headers?: Record<string, string>;
  format?: SourceFormat;
  charset?: string;
  mediaType?: string;
}

export type Form = 'file' | 'url' | 'text' | 'bytes' | 'object';

const AS_DATA = 'to build a document from an object that has such a key, give { object: value }';
/** These mark a promise, a stream that cannot be read, an open file and a processor. */
const NEVER_DATA = ['then', 'pipe', 'createReadStream', 'importStylesheet'];
const checkFormat = oneOf('xml', 'html', 'json');

function isAllowedBeside(form: Form, key: string): boolean {
  if (key === 'baseURI') return form !== 'file' && form !== 'url';
  if (key === 'format') return form !== 'object';
  return key === 'headers' ? form === 'url' : form === 'bytes' && (key === 'charset' || key === 'mediaType');
}

/** Undefined for an object that is itself the data of a document. */
export function formOf(source: Descriptor): Form | undefined {
  let form: Form;
  if (source.bytes !== undefined) form = 'bytes';
  else if (source.text !== undefined) form = 'text';
  else if (source.file !== undefined) form = 'file';
  else if (source.url !== undefined) form = 'url';
  else if (source.object !== undefined) form = 'object';
  else return checkData(source);
  for (const key in source) {
    if (key !== form && !isAllowedBeside(form, key) && source[key as Form] !== undefined) {
      throw invalidArgument(`a source given as { ${form} } cannot also have ${JSON.stringify(key)}`, AS_DATA);
    }
  }
  if (source.format !== undefined) checkFormat(source.format, 'format');
  return form;
}

function checkData(source: object): undefined {
  const unset = ['file', 'url', 'text', 'bytes', 'object'].find((key) => key in source);
  if (unset !== undefined) throw invalidArgument(`the source's ${unset} is undefined`);
  if (!isRecord(source) && !Array.isArray(source)) throw notASource(source);
  if (NEVER_DATA.some((method) => hasMethod(source, method)) && !hasMethod(source, 'toJSON')) throw notASource(source);
  return undefined;
}

export const hasMethod = (value: object, name: PropertyKey): boolean => typeof Reflect.get(value, name) === 'function';

/** A Node or web stream, a Blob or a Response, from any realm or package. */
export function isStream(source: unknown): source is object {
  if (typeof source !== 'object' || source === null) return false;
  return hasMethod(source, Symbol.asyncIterator) || hasMethod(source, 'arrayBuffer');
}

/** A bare URL stands for the file or the remote document that it names, and a result of `transform` for its text. */
export function descriptorOf(source: object): Descriptor {
  if (source instanceof URL) return source.protocol === 'file:' ? { file: source } : { url: source };
  if (!isResult(source)) return source;
  const { text, method, mediaType } = source;
  return {
    text,
    format: method === 'html' ? method : method === 'json' || /[/+]json$/.test(mediaType) ? 'json' : 'xml',
  };
}

export function notASource(value: unknown): XsltError {
  const forms = 'give XML text, a DOM node, a readable stream, { file }, { url }, { text }, { bytes } or { object }';
  return invalidArgument(
    `${describe(value)} is not a source`,
    hasMethod(Object(value), 'then') ? 'await it first' : forms,
  );
}

export function locationIn(value: unknown, name: string): string | URL {
  if (value instanceof URL || (typeof value === 'string' && value !== '' && !value.includes('\0'))) return value;
  throw invalidArgument(`${name} must be a path or a URL, not ${value === '' ? 'an empty string' : describe(value)}`);
}

/** The same base tends to come again and again, and parsing a URL costs more than the rest of a call. */
let lastAbsoluteBase = { given: '', uri: '' };

export function baseOf(baseURI: unknown, hasUploads: boolean): string {
  if (baseURI === undefined || baseURI === '') return hasUploads ? UPLOAD_ROOT : '';
  if (baseURI === lastAbsoluteBase.given) return lastAbsoluteBase.uri;
  const uri = toUri(locationIn(baseURI, 'baseURI'));
  if (uri === baseURI) lastAbsoluteBase = { given: uri, uri };
  return uri;
}

export function textResource(text: unknown, uri: string): Resource {
  if (typeof text !== 'string') throw invalidArgument(`text must be a string, not ${describe(text)}`, AS_DATA);
  const bytes = Buffer.from(text);
  // Encoding has put U+FFFD in the place of a lone surrogate.
  const at = bytes.length === text.length || !bytes.includes('\uFFFD') ? -1 : text.search(/\p{Surrogate}/u);
  if (at < 0) return { uri, bytes, charset: 'utf-8', mediaType: undefined };
  const lines = text.slice(0, at).split(/\r\n?|\n/);
  const place = { uri: uri || undefined, line: lines.length, column: [...lines[lines.length - 1]].length + 1 };
  throw new XsltError('XML_ENCODING', 'the text holds half of a surrogate pair', place);
}

export function bytesResource({ bytes, charset, mediaType }: Descriptor, uri: string): Resource {
  if (!isBytes(bytes)) throw invalidArgument(`bytes must be a Uint8Array, not ${describe(bytes)}`, AS_DATA);
  if (typeof (charset ?? '') !== 'string' || typeof (mediaType ?? '') !== 'string') {
    throw invalidArgument('charset and mediaType must be strings');
  }
  return { uri, bytes, charset: charset || undefined, mediaType: mediaType || undefined };
}

/** True also for an array from another realm, such as a test runner's sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || Object.prototype.toString.call(value) === '[object Uint8Array]';
}

export function localPath(value: unknown, name: string, hint?: string): string {
  const location = locationIn(value, name);
  const isUrl = typeof location === 'string' ? /^https?:\/\//i.test(location) : location.protocol !== 'file:';
  if (isUrl) throw invalidArgument(`${name} must be a path or a file: URL`, hint);
  return givenPath(location);
}

export function fileRequest(file: unknown, purpose: Request['purpose']): Request {
  const isBuiltin = purpose === 'stylesheet' && typeof file === 'string' && file.startsWith(BUILTIN_PREFIX);
  const path = isBuiltin
    ? builtinPath(file.slice(BUILTIN_PREFIX.length))
    : localPath(file, 'file', 'give other URLs as { url }');
  return { href: pathToFileURL(path).href, base: '', referrers: [], purpose, byCaller: true, path };
}

export function urlRequest({ url, headers, format }: Descriptor, purpose: Request['purpose']): Request {
  const given = String(locationIn(url, 'url'));
  const href = URL.canParse(given) ? new URL(given).href : '';
  // A URL often comes from a stranger, so it never names a local file.
  if (!isRemote(href)) throw invalidArgument('url must be an absolute http or https URL', 'give a file as { file }');
  if (headers !== undefined) checkHeaders(headers, 'headers');
  const expect = format === 'html' ? 'any' : (format ?? (purpose === 'stylesheet' ? 'xml' : 'detect'));
  return { href, base: '', referrers: [], purpose, byCaller: true, headers, expect };
}

const isNodeStream = (source: unknown): source is Readable =>
  isStream(source) && hasMethod(source, 'destroy') && hasMethod(source, 'on');

/**
 * Keeps the error of a Node stream that is not being read from ending the process. A synchronous call does no more to
 * a stream that it refuses, so that the asynchronous one can still read it.
 */
export function muffled<Given>(source: Given): Given {
  if (isNodeStream(source)) source.on('error', () => {});
  return source;
}

/** Looks after a Node stream while work is under way that will read it later. A file is closed if the work fails first. */
export function holding<T>(source: unknown, work: Promise<T>): Promise<T> {
  if (!isNodeStream(source)) return work;
  // A request's stream is left, since closing it would end the connection before the reply.
  if ('fd' in muffled(source)) work.catch(() => source.destroy());
  return work;
}
