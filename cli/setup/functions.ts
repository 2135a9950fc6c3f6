import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { systemReason } from '../../library/base/system-error.js';
import type { ProcessorOptions } from '../../library/options/types.js';
import { usageError } from '../flags/scan.js';
import { importModule } from './import-module.js';

type Functions = NonNullable<ProcessorOptions['functions']>;

const EXAMPLE = "write: export default { 'urn:example': { upper: (text) => String(text).toUpperCase() } }";

async function functionsIn(file: string): Promise<Functions> {
  if (!existsSync(file)) throw usageError(`--functions: cannot read ${file}: no such file`);
  const module = await importModule(pathToFileURL(file).href).catch((cause) => {
    throw usageError(`--functions: cannot load ${file}: ${systemReason(cause)}`);
  });
  const table = module.default ?? module.functions;
  if (typeof table === 'object' && table !== null) return table as Functions;
  throw usageError(`--functions: ${file} does not export an object of functions by default`, EXAMPLE);
}

/** Modules may share a namespace. Where they share a name too, the later one wins. */
export async function loadFunctions(files: readonly string[]): Promise<Functions> {
  const all = new Map<string, Functions[string]>();
  for (const file of files) {
    for (const [key, value] of Object.entries(await functionsIn(file))) {
      all.set(key, typeof value === 'object' ? { ...all.get(key), ...value } : value);
    }
  }
  return Object.fromEntries(all);
}
