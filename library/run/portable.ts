/** The arguments of a call, as data that can cross to another thread and mean the same there. */
import { isDomNode } from '../../engine/formats/dom/types.js';
import { invalidArgument } from '../base/errors.js';
import { complete } from '../base/steps.js';
import { systemReason } from '../base/system-error.js';
import { isRecord, isResult, processorOptions } from '../options/checks.js';
import { Settings } from '../options/settings.js';
import type { Source, TransformOptions } from '../options/types.js';
import { Call } from '../sources/call.js';
import { loadSource } from '../sources/source.js';
import { descriptorOf, isBytes, isStream } from '../sources/source-forms.js';
import { Host } from './host.js';

/** Cloning would drop the `toJSON` of a class, by which data says what it is, and a URL gives its text. */
function plainData(value: unknown, copies = new Map<object, unknown>()): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if ('toJSON' in value && typeof value.toJSON === 'function') return plainData(value.toJSON(), copies);
  if (!isRecord(value) && !Array.isArray(value)) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? [] : Object.create(null);
  copies.set(value, copy);
  for (const [key, item] of Object.entries(value)) copy[key] = plainData(item, copies);
  return copy;
}

async function portableSource(source: unknown, settings: Settings): Promise<unknown> {
  if (typeof source !== 'object' || source === null || isBytes(source)) return source;
  if (Array.isArray(source))
    return Promise.all(source.map((item) => (isSingular(item) ? portableSource(item, settings) : plainData(item))));
  if (isStream(source)) {
    const { resource, format } = await complete(loadSource(source as Source, 'document', new Call(settings, 'source')));
    const { uri: baseURI, bytes, charset, mediaType } = resource ?? {};
    return { bytes, baseURI, charset, mediaType, format };
  }
  if (isDomNode(source)) return { bytes: (await new Host().convert(source)).bytes, format: 'xml' };
  return plainData(descriptorOf(source));
}

/** In a list, only these are sure to be sources and not data. */
const isSingular = (item: unknown): boolean =>
  typeof item === 'object' &&
  item !== null &&
  (item instanceof URL || isStream(item) || isDomNode(item) || isResult(item));

async function portableParameter(name: string, value: unknown, settings: Settings): Promise<unknown> {
  const first = (value as ArrayLike<unknown> | undefined)?.[0];
  if (isStream(value) || [value, first].some((each) => typeof each === 'object' && each !== null && isDomNode(each))) {
    throw invalidArgument(
      `in a pool, the parameter ${name} cannot be DOM nodes or a stream`,
      'give { text } or { file }',
    );
  }
  return Array.isArray(value) ? plainData(value) : portableSource(value, settings);
}

/** Streams are read here. `signal` and `onMessage` stay behind. */
export async function portableCall(operands: readonly unknown[], given: TransformOptions): Promise<unknown[]> {
  const { signal, onMessage, functions, ...options } = given;
  const { limits, files } = options;
  processorOptions({ signal, onMessage, limits, files }, 'options');
  if (functions !== undefined) {
    throw invalidArgument('functions cannot cross to the threads of a pool', 'call transform() for such a stylesheet');
  }
  const settings = new Settings({ signal, limits, files });
  const values: unknown[] = [];
  for (const operand of operands) values.push(await portableSource(operand, settings));
  const portable: Record<string, unknown> = options;
  for (const key of ['packages', 'schema']) portable[key] &&= await portableSource(portable[key], settings);
  if (isRecord(options.params)) {
    const entries = Object.entries(options.params).map(async ([name, value]) => [
      name,
      await portableParameter(name, value, settings),
    ]);
    portable.params = Object.fromEntries(await Promise.all(entries));
  }
  try {
    return structuredClone([...values, portable]);
  } catch (error) {
    throw invalidArgument(`an argument cannot cross to the threads of a pool: ${systemReason(error)}`);
  }
}
