import { type JsonOptions, jsonMapping } from '../../engine/formats/json/options.js';
import { isQName, LIMITS } from '../../engine/host.js';
import { describe, invalidArgument } from '../base/errors.js';
import { isRemote } from '../files/uris.js';
import { checkRemotePrefix } from '../remote/allow-list.js';
import type { TransformResult } from './types.js';

/** Throws INVALID_ARGUMENT for a value that does not fit. `name` is how the message calls it. */
export type Check = (value: unknown, name: string) => void;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export const isResult = (value: object): value is TransformResult =>
  'method' in value && 'text' in value && 'bytes' in value && ArrayBuffer.isView(value.bytes);

function expecting(expected: string, fits: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!fits(value)) throw invalidArgument(`${name} must be ${expected}, not ${describe(value)}`);
  };
}

export const anything: Check = () => {};
export const string = expecting('a string', (value) => typeof value === 'string');
export const boolean = expecting('true or false', (value) => typeof value === 'boolean');
const callable = expecting('a function', (value) => typeof value === 'function');
const object = expecting('an object', isRecord);
const array = expecting('an array', Array.isArray);
const amount = expecting('a number, 0 or more', (value) => typeof value === 'number' && value >= 0);

export function oneOf(...choices: string[]): Check {
  return (value, name) => {
    if (choices.includes(value as string)) return;
    const given = typeof value === 'string' ? JSON.stringify(value) : describe(value);
    throw invalidArgument(`${name} must be one of ${choices.join(', ')}, not ${given}`);
  };
}

function listOf(check: Check): Check {
  return (value, name) => {
    array(value, name);
    for (const item of value as unknown[]) check(item, `each item of ${name}`);
  };
}

export function tableOf(check: Check, checkKey: Check = anything): Check {
  return (value, name) => {
    object(value, name);
    for (const [key, item] of Object.entries(value as object)) {
      checkKey(key, name);
      check(item, `${name}[${JSON.stringify(key)}]`);
    }
  };
}

/** Every field is optional. An unknown one is refused, since a misspelt restriction would allow everything. */
export function shape(fields: Record<string, Check>): Check {
  return (value, name) => {
    object(value, name);
    for (const [key, item] of Object.entries(value as object)) {
      if (item === undefined) continue;
      if (!Object.hasOwn(fields, key)) {
        throw invalidArgument(`${name}.${key} is unknown`, `the known names are ${Object.keys(fields).join(', ')}`);
      }
      fields[key](item, `${name}.${key}`);
    }
  };
}

function booleanOr(check: Check): Check {
  return (value, name) => typeof value === 'boolean' || check(value, name);
}

const path = expecting('a path', (value) => typeof value === 'string' && value !== '');

const remotePrefix: Check = (value, name) => {
  string(value, name);
  checkRemotePrefix(value as string);
};

const origin: Check = (value, name) => {
  const url = URL.canParse(value as string) ? new URL(value as string) : undefined;
  if (url === undefined || !isRemote(url.href) || url.href !== `${url.origin}/`) {
    throw invalidArgument(`each key of ${name} must be an origin with no path, such as https://example.org`);
  }
};

export const headers = tableOf(
  expecting('a string of Latin-1 characters on one line', (value) => {
    return typeof value === 'string' && /^[\t\x20-\x7e\x80-\xff]*$/.test(value);
  }),
  (key, name) => {
    if (/^[\w!#$%&'*+.^`|~-]+$/.test(key as string)) return;
    throw invalidArgument(`${JSON.stringify(key)} in ${name} is not a header name`);
  },
);

const PROCESSOR_FIELDS: Record<string, Check> = {
  engine: oneOf('auto', 'native', 'saxon', 'xslt-processor'),
  xsltVersion: oneOf('1.0', '3.0'),
  packages: listOf(
    expecting(
      'a stylesheet, such as { file }',
      (value) => typeof value === 'string' || (typeof value === 'object' && value !== null),
    ),
  ),
  phase: string,
  maxFindings: amount,
  compat: oneOf('libxslt', 'browser'),
  lenient: boolean,
  failOnWarning: boolean,
  onMessage: callable,
  signal: expecting('an AbortSignal', (value) => typeof (value as AbortSignal)?.addEventListener === 'function'),
  files: tableOf(
    expecting('a string or a Uint8Array', (value) => typeof value === 'string' || ArrayBuffer.isView(value)),
  ),
  limits: shape(Object.fromEntries(Object.keys(LIMITS).map((name) => [name, amount]))),
  access: shape({
    readFiles: booleanOr(listOf(path)),
    writeFiles: booleanOr(listOf(path)),
    createDirectories: boolean,
    network: booleanOr(listOf(remotePrefix)),
  }),
  cache: booleanOr(shape({ ttl: amount, maxStale: amount, stylesheetTtl: amount, directory: path })),
  fetch: shape({ timeout: amount, origins: tableOf(shape({ headers, username: string, password: string }), origin) }),
  catalogs: booleanOr(listOf(path)),
  searchPath: listOf(string),
  functions: tableOf((value, name) => (isRecord(value) ? tableOf(callable) : callable)(value, name)),
  parse: shape({
    xinclude: boolean,
    xincludeStylesheets: boolean,
    skipExternalDtd: boolean,
    skipDefaultAttributes: boolean,
  }),
  output: shape({
    method: oneOf('xml', 'html', 'xhtml', 'text', 'json'),
    version: string,
    encoding: string,
    omitXmlDeclaration: boolean,
    standalone: boolean,
    doctypePublic: string,
    doctypeSystem: string,
    cdataSectionElements: listOf(string),
    indent: boolean,
    mediaType: string,
  }),
  json(value, name) {
    object(value, name);
    jsonMapping(value as JsonOptions);
  },
};

const qualifiedName = expecting('a name, such as main, p:main or {uri}main', (value) => {
  return typeof value === 'string' && isQName(value.replace(/^Q?\{[^{}]*\}(?!.*:)/, ''));
});

/** Checks the options of what can run a stylesheet. */
function running(fields: Record<string, Check>): Check {
  const check = shape({ ...fields, schema: anything, initialTemplate: qualifiedName, initialMode: qualifiedName });
  return (value, name) => {
    check(value, name);
    const { initialTemplate, initialMode } = value as Record<string, unknown>;
    if (initialTemplate && initialMode) throw invalidArgument('give an initial template or an initial mode, not both');
  };
}

export const processorOptions = running(PROCESSOR_FIELDS);

export const validateOptions = shape(PROCESSOR_FIELDS);

export const transformOptions = running({ ...PROCESSOR_FIELDS, params: object, documents: boolean });

export const hostOptions = running({
  ...PROCESSOR_FIELDS,
  uploads: anything,
  laterSteps: array,
  fetcher: callable,
  nativeOnly: string,
  distrustsParameters: boolean,
  isSupervised: boolean,
  sharedCompiler: callable,
  sourceEncoding: string,
  profile: boolean,
  profilesLines: boolean,
  coverage: anything,
  onLoad: callable,
});

export const queryOptions = shape({
  ...PROCESSOR_FIELDS,
  css: boolean,
  namespaces: tableOf(string),
  variables: tableOf(
    expecting('a string, number or boolean', (value) => ['string', 'number', 'boolean'].includes(typeof value)),
  ),
  as: oneOf('text', 'xml', 'json'),
});
