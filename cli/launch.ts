/**
 * Built as dist/launch.cjs. It loads the commands' core with a V8 code cache, so that a process need not parse and
 * compile it. V8 takes only a cache from its own version and flags: see own-code-cache.ts for when the build's is not.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Core from './core.js';
import type * as OwnCodeCache from './own-code-cache.js';

/** The bundle's hash, set by the build. V8 compares only a source's length with its cache. */
declare const BUNDLE_ID: string;

export const cacheName = `commands-${BUNDLE_ID}-${process.version}-${process.arch}.cache`;
export let script: Script;
/** The other modules of dist/commands take what they need of the core from here. */
export const core = {} as typeof Core;

function builtCache(): Buffer | undefined {
  try {
    return readFileSync(join(__dirname, cacheName));
  } catch {
    return undefined;
  }
}

/** Without the command line, which says whether there is a cache folder, only the build's cache is used. */
export function load(args?: readonly string[]): typeof Core.commandsOfCore {
  const built = builtCache();
  const nodeFlags = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ').trim();
  const own =
    args !== undefined && (built === undefined || nodeFlags !== '')
      ? (require('./own-code-cache.cjs') as typeof OwnCodeCache).open(`${cacheName} ${nodeFlags}`, args)
      : undefined;
  const folder = join(__dirname, 'commands');
  const filename = join(folder, 'core.js');
  // A cache keeps the script's name, so that must not be the path at which it was built.
  script = new Script(readFileSync(filename, 'latin1'), {
    filename: 'xsltkit-commands',
    cachedData: own?.get() ?? built,
  });
  const requireBeside = (id: string): unknown => require(id.startsWith('.') ? join(folder, id) : id);
  // A script cannot use import() by itself.
  script.runInThisContext()(core, requireBeside, filename, (url: string) => import(url));
  const commands = core.commandsOfCore;
  if (own !== undefined && script.cachedDataRejected !== false) {
    const { cachedDataVersionTag } = process.getBuiltinModule('node:v8');
    const tag = cachedDataVersionTag();
    process.on('exit', (code) => {
      if (code !== 0 || !commands.hasCompiled()) return;
      commands.restoreFlags();
      // The next start would reject what was made under other flags, and would write it again.
      if (cachedDataVersionTag() === tag) own.put(script.createCachedData());
    });
  }
  return commands;
}
