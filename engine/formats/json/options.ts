import { XsltError } from '../../base/errors.js';

/** The special keys of each preset. Attributes either have a prefix each, or share an object under one key. */
export const JSON_PRESETS = {
  default: { attributePrefix: '@', textKey: '#text', cdataKey: '#cdata' },
  underscore: { attributesKey: '_attributes', textKey: '_value', cdataKey: '_cdata' },
  at: { attributesKey: '@attributes', textKey: '@value', cdataKey: '@cdata' },
  'at-text': { attributePrefix: '@', textKey: '@', cdataKey: '#cdata' },
} as const;

/** How JSON maps to XML, in both directions. */
export interface JsonOptions {
  /** The special keys to start from. */
  preset?: keyof typeof JSON_PRESETS;
  /** The element that stands for the whole JSON value. */
  root?: string;
  /** Marks a key as an attribute. */
  attributePrefix?: string;
  /** The key of an object that holds all the attributes, in place of a prefix. */
  attributesKey?: string;
  textKey?: string;
  cdataKey?: string;
  /** Elements that are written as a list even when there is only one. */
  arrays?: readonly string[];
}

/** The options, checked and complete. Exactly one of `attributePrefix` and `attributesKey` is set. */
export interface JsonMapping {
  readonly root: string | undefined;
  readonly attributePrefix: string | undefined;
  readonly attributesKey: string | undefined;
  readonly textKey: string;
  readonly cdataKey: string;
  /** Whether output puts CDATA sections under `cdataKey`. Input always understands the key. */
  readonly writesCdata: boolean;
  readonly arrays: ReadonlySet<string>;
}

const TEXT_OPTIONS = ['root', 'attributePrefix', 'attributesKey', 'textKey', 'cdataKey'] as const;

function invalid(message: string): XsltError {
  return new XsltError('INVALID_ARGUMENT', message);
}

function check(options: JsonOptions): void {
  if (typeof options !== 'object' || options === null) throw invalid('the json option must be an object');
  const known: string[] = ['preset', ...TEXT_OPTIONS, 'arrays'];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw invalid(`json.${unknown} is not an option: use ${known.join(', ')}`);
  const { preset = 'default', arrays = [] } = options;
  if (!Object.hasOwn(JSON_PRESETS, preset)) {
    throw invalid(`there is no JSON preset "${preset}": use ${Object.keys(JSON_PRESETS).join(', ')}`);
  }
  for (const name of TEXT_OPTIONS) {
    const value = options[name];
    if (value !== undefined && (typeof value !== 'string' || value === '')) {
      throw invalid(`json.${name} must be a string that is not empty`);
    }
  }
  if (!Array.isArray(arrays) || arrays.some((name) => typeof name !== 'string')) {
    throw invalid('json.arrays must be a list of element names');
  }
  if (options.attributePrefix !== undefined && options.attributesKey !== undefined) {
    throw invalid('give json.attributePrefix or json.attributesKey, not both');
  }
}

/** Throws INVALID_ARGUMENT. */
export function jsonMapping(options: JsonOptions = {}): JsonMapping {
  check(options);
  const preset: JsonOptions & { textKey: string; cdataKey: string } = JSON_PRESETS[options.preset ?? 'default'];
  const { attributePrefix, attributesKey } = (options.attributePrefix ?? options.attributesKey) ? options : preset;
  const { root, textKey = preset.textKey, cdataKey = preset.cdataKey } = options;
  if (new Set([attributesKey, textKey, cdataKey]).size < 3) {
    throw invalid('the JSON keys for attributes, text and CDATA must differ');
  }
  const writesCdata = options.cdataKey !== undefined || preset.attributesKey !== undefined;
  return { root, attributePrefix, attributesKey, textKey, cdataKey, writesCdata, arrays: new Set(options.arrays) };
}

/** What a key stands for. A key with the attribute prefix is an element after all if its value is not a scalar. */
export function roleOf(key: string, mapping: JsonMapping): 'text' | 'cdata' | 'attributes' | 'attribute' | 'element' {
  if (key === mapping.textKey) return 'text';
  if (key === mapping.cdataKey) return 'cdata';
  if (key === mapping.attributesKey) return 'attributes';
  const prefix = mapping.attributePrefix;
  return prefix !== undefined && key.startsWith(prefix) ? 'attribute' : 'element';
}
