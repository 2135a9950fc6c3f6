/**
 * Built as dist/launch.cjs. It loads the commands' bundle with the V8 code cache that the build made, so that a process
 * need not parse and compile it. Another version of Node.js rejects the cache, and then compiles as usual.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Commands from './main.js';

/** Set by the build. V8 compares only a source's length with its cache, so the name has the bundle's hash. */
declare const CODE_CACHE_FILE: string;

export let script: Script;

function codeCache(): Buffer | undefined {
  try {
    return readFileSync(join(__dirname, CODE_CACHE_FILE));
  } catch {
    return undefined;
  }
}

export function load(): typeof Commands {
  const filename = join(__dirname, 'commands.js');
  const module = { exports: {} };
  script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: codeCache() });
  // A script cannot use import() by itself.
  script.runInThisContext()(module, require, filename, (url: string) => import(url));
  return module.exports as typeof Commands;
}
