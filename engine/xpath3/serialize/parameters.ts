/** The parameters of Serialization 3.1, section 3, and their forms as text. */
import { isNCName, isQName, shown } from '../../base/characters.js';
import { resolveName } from '../../core/values/qualified-names.js';
import { tokensOf } from '../../core/values/strings.js';
import type { OutputSettings } from '../../output/output.js';
import { expandedName } from '../../tree/names.js';
import type { Scope } from '../../tree/scope.js';
import { raise } from '../../xdm/errors.js';

export type TreeMethod = 'xml' | 'html' | 'xhtml' | 'text';
export type CharacterMap = readonly (readonly [character: string, replacement: string])[];

/** Plain data that never changes. What is absent takes the default of the method. */
export interface SerializationParameters extends Readonly<Omit<OutputSettings, 'method' | 'standalone'>> {
  readonly method?: TreeMethod | 'json' | 'adaptive';
  readonly standalone?: boolean | 'omit';
  readonly allowDuplicateNames?: boolean;
  readonly buildTree?: boolean;
  readonly byteOrderMark?: boolean;
  readonly characterMap?: CharacterMap;
  readonly escapeUriAttributes?: boolean;
  readonly htmlVersion?: number;
  readonly includeContentType?: boolean;
  readonly itemSeparator?: string;
  readonly jsonNodeOutputMethod?: TreeMethod;
  readonly normalizationForm?: string;
  /** Expanded names. */
  readonly suppressIndentation?: readonly string[];
  readonly undeclarePrefixes?: boolean;
  /** For the principal result of a stylesheet of version 1.0, where the default method is never xhtml. */
  readonly isBackwardsCompatible?: boolean;
  /** For a string, the encoding only says which characters it may hold, and there is no XML declaration by default. */
  readonly isForString?: boolean;
}

export type ValueKind = 'boolean' | 'standalone' | 'decimal' | 'method' | 'names' | 'string' | 'token';

/** The kind of each parameter's value. Its key in `SerializationParameters` is its name in camel case. */
export const VALUE_KINDS: ReadonlyMap<string, ValueKind> = new Map([
  ['allow-duplicate-names', 'boolean'],
  ['build-tree', 'boolean'],
  ['byte-order-mark', 'boolean'],
  ['cdata-section-elements', 'names'],
  ['doctype-public', 'string'],
  ['doctype-system', 'string'],
  ['encoding', 'token'],
  ['escape-uri-attributes', 'boolean'],
  ['html-version', 'decimal'],
  ['include-content-type', 'boolean'],
  ['indent', 'boolean'],
  ['item-separator', 'string'],
  ['json-node-output-method', 'method'],
  ['media-type', 'string'],
  ['method', 'method'],
  ['normalization-form', 'token'],
  ['omit-xml-declaration', 'boolean'],
  ['standalone', 'standalone'],
  ['suppress-indentation', 'names'],
  ['undeclare-prefixes', 'boolean'],
  ['version', 'token'],
]);

/** xsl:result-document spells `version` as `output-version`, and `withAttribute` takes either. */
export const SERIALIZATION_ATTRIBUTES: readonly string[] = [...VALUE_KINDS.keys()];

export const keyOf = (name: string): keyof SerializationParameters =>
  name.replace(/-(.)/g, (_, letter) => letter.toUpperCase()) as keyof SerializationParameters;

const TREE_METHODS = ['xml', 'html', 'xhtml', 'text'];
const PUBLIC_IDENTIFIER = /^[ \r\n\w'()+,./:=?;!*#@$%-]*$/;

function invalid(name: string, value: string, wanted: string): never {
  raise('SEPM0016', `${name} must be ${wanted}, not "${shown(value)}"`);
}

function nameIn(word: string, scope: Scope, usesDefault: boolean): string | undefined {
  const braced = /^Q\{([^{}]*)\}(.*)$/.exec(word);
  if (braced === null) return isQName(word) ? resolveName(word, scope, usesDefault) : undefined;
  return isNCName(braced[2]) ? expandedName(braced[1].trim(), braced[2]) : undefined;
}

/** A method in a namespace is someone else's, and is written as XML. */
function methodIn(name: string, word: string, scope: Scope): string {
  const methods = name === 'method' ? [...TREE_METHODS, 'json', 'adaptive'] : TREE_METHODS;
  const method = nameIn(word, scope, false) ?? '';
  if (method.startsWith('{')) return 'xml';
  return methods.includes(method) ? method : invalid(name, word, `one of ${methods.join(', ')}`);
}

function booleanIn(name: string, word: string): boolean {
  if (['yes', 'true', '1'].includes(word)) return true;
  if (['no', 'false', '0'].includes(word)) return false;
  invalid(name, word, name === 'standalone' ? 'yes, no or omit' : 'yes or no');
}

function stringIn(name: string, value: string): string | undefined {
  if (name === 'doctype-public' && !PUBLIC_IDENTIFIER.test(value)) invalid(name, value, 'a public identifier');
  if (name === 'doctype-system' && value.includes('"') && value.includes("'")) {
    invalid(name, value, 'free of one kind of quote');
  }
  return name === 'item-separator' && value === '#absent' ? undefined : value;
}

function valueIn(name: string, value: string, scope: Scope): unknown {
  const word = value.trim();
  switch (VALUE_KINDS.get(name)) {
    case 'boolean':
      return booleanIn(name, word);
    case 'standalone':
      return word === 'omit' ? word : booleanIn(name, word);
    case 'decimal':
      return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(word) ? Number(word) : invalid(name, word, 'a decimal number');
    case 'method':
      return methodIn(name, word, scope);
    case 'names':
      return tokensOf(value).map((each) => nameIn(each, scope, true) ?? invalid(name, each, 'a list of element names'));
    case 'token':
      return /\s/.test(word) ? invalid(name, word, 'one word') : word;
    default:
      return stringIn(name, value);
  }
}

/** Lists of names are joined, and any other value replaces the one that was there. */
export function withAttribute(
  parameters: SerializationParameters,
  attribute: string,
  text: string,
  scope: Scope,
): SerializationParameters {
  const name = attribute === 'output-version' ? 'version' : attribute;
  const key = keyOf(name);
  const value = valueIn(name, text, scope);
  const before = parameters[key];
  return { ...parameters, [key]: Array.isArray(before) ? [...before, ...(value as string[])] : value };
}

/** The last entry for a character counts. */
export function withCharacterMap(parameters: SerializationParameters, entries: CharacterMap): SerializationParameters {
  if (entries.length === 0) return parameters;
  return { ...parameters, characterMap: [...new Map([...(parameters.characterMap ?? []), ...entries])] };
}

/** As `withAttribute`, for all of a further set. */
export function withParameters(
  parameters: SerializationParameters,
  later: SerializationParameters,
): SerializationParameters {
  const { characterMap = [], ...rest } = later;
  const joined = (key: 'cdataSectionElements' | 'suppressIndentation') =>
    later[key] && { [key]: [...(parameters[key] ?? []), ...later[key]] };
  return withCharacterMap(
    { ...parameters, ...rest, ...joined('cdataSectionElements'), ...joined('suppressIndentation') },
    characterMap,
  );
}

/** The caller's `output` option. A version belongs to its method, so another method does not keep it. */
export function withOverrides(parameters: SerializationParameters, overrides: OutputSettings): SerializationParameters {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const keepsMethod = (overrides.method ?? parameters.method) === parameters.method;
  return {
    ...parameters,
    version: keepsMethod ? parameters.version : undefined,
    standalone: overrides.omitXmlDeclaration ? undefined : parameters.standalone,
    ...Object.fromEntries(given),
  };
}

const MEDIA_TYPES: Record<string, string> = { json: 'application/json', adaptive: 'text/plain' };
const SHARED_KEYS = [
  'version',
  'encoding',
  'omitXmlDeclaration',
  'doctypePublic',
  'doctypeSystem',
  'cdataSectionElements',
  'indent',
  'indentWidth',
] as const;

/** What XSLT 1.0 can say of them. The json and adaptive methods count as text. */
export function toOutputSettings(parameters: SerializationParameters): OutputSettings {
  const { method, standalone, mediaType = MEDIA_TYPES[method ?? ''] } = parameters;
  const entries = [
    ['method', method === 'json' || method === 'adaptive' ? 'text' : method],
    ['standalone', standalone === 'omit' ? undefined : standalone],
    ['mediaType', mediaType],
    ...SHARED_KEYS.map((key) => [key, parameters[key]]),
  ];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
