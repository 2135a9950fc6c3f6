import { expandedName } from '../../engine/documents.js';
import { isNCName } from '../../engine/host.js';
import { invalidArgument } from '../base/errors.js';
import type { ExtensionFunction, ProcessorOptions } from './types.js';

const serials = new WeakMap<ExtensionFunction, number>();
let lastSerial = 0;

function checked(uri: string, local: string, key: string): string {
  if (uri !== '' && isNCName(local)) return expandedName(uri, local);
  throw invalidArgument(
    `${JSON.stringify(key)} cannot name an extension function: it needs a namespace and a name without a prefix`,
    "write functions: { 'urn:example': { name() {} } }",
  );
}

/** The `functions` option, by expanded name. */
export function functionTable(functions: ProcessorOptions['functions'] = {}): [string, ExtensionFunction][] {
  return Object.entries(functions).flatMap(([key, value]): [string, ExtensionFunction][] => {
    if (typeof value !== 'function') {
      return Object.entries(value).map(([local, body]) => [checked(key, local, `{${key}}${local}`), body]);
    }
    const [, uri = '', local = ''] = /^\{(.*)\}(.*)$/.exec(key) ?? [];
    return [[checked(uri, local, key), value]];
  });
}

/** Plain data that is the same only for the very same functions. */
export function functionsIdentity(functions: ProcessorOptions['functions']): unknown {
  return functionTable(functions).map(([name, body]) => {
    if (!serials.has(body)) serials.set(body, ++lastSerial);
    return [name, serials.get(body)];
  });
}
