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
/** The modules beside the core that are large enough to have a code cache of their own, by name. */
export const largeScripts = new Map<string, Script>();

const FOLDER = join(__dirname, 'commands');
const LARGE_BYTES = 100_000;
const core = {} as typeof Core;
const modules = new Map<string, object>([['./core.cjs', core]]);
let own: ReturnType<typeof OwnCodeCache.open>;

function builtCache(name = ''): Buffer | undefined {
  try {
    return readFileSync(join(__dirname, name + cacheName));
  } catch {
    return undefined;
  }
}

/** The `require` of all that is in dist/commands. */
function requireBeside(id: string): unknown {
  if (!id.startsWith('./')) return require(id.startsWith('.') ? join(FOLDER, id) : id);
  let exports = modules.get(id);
  if (exports === undefined) {
    const name = id.slice(2);
    const source = readFileSync(join(FOLDER, name), 'utf8');
    const isLarge = source.length > LARGE_BYTES;
    const cachedData = isLarge ? (own?.get(name) ?? builtCache(`${name}-`)) : undefined;
    const module = new Script(`(function (exports, require, __filename) {${source}\n})`, {
      filename: `xsltkit-commands/${name}`,
      cachedData,
    });
    if (isLarge) largeScripts.set(name, module);
    exports = {};
    modules.set(id, exports);
    module.runInThisContext()(exports, requireBeside, join(FOLDER, name));
  }
  return exports;
}

/** Without the command line, which says whether there is a cache folder, only the build's cache is used. */
export function load(args?: readonly string[]): typeof Core.commandsOfCore {
  const built = builtCache();
  const nodeFlags = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ').trim();
  own =
    args !== undefined && (built === undefined || nodeFlags !== '')
      ? (require('./own-code-cache.cjs') as typeof OwnCodeCache).open(`${cacheName} ${nodeFlags}`, args)
      : undefined;
  const filename = join(FOLDER, 'core.js');
  // A cache keeps the script's name, so that must not be the path at which it was built.
  script = new Script(readFileSync(filename, 'latin1'), {
    filename: 'xsltkit-commands',
    cachedData: own?.get('') ?? built,
  });
  // A script cannot use import() by itself.
  script.runInThisContext()(core, requireBeside, filename, (url: string) => import(url));
  const commands = core.commandsOfCore;
  if (own !== undefined) keepCaches(own, commands);
  return commands;
}

/** At exit, saves the code of each script that V8 took no cache for. */
function keepCaches(store: NonNullable<typeof own>, commands: typeof Core.commandsOfCore): void {
  const tagNow = (): number => process.getBuiltinModule('node:v8').cachedDataVersionTag();
  const tag = script.cachedDataRejected === false ? undefined : tagNow();
  process.on('exit', (code) => {
    // A module that is loaded after the flags have changed has its cache rejected, though that is a good one.
    const lacking = [...largeScripts].filter(([name, each]) => each.cachedDataRejected !== false && !store.get(name));
    if (code !== 0 || (tag === undefined && lacking.length === 0) || !commands.hasCompiled()) return;
    commands.restoreFlags();
    // The next start would reject what was made under other flags, and would write it again.
    if (tag !== undefined && tagNow() !== tag) return;
    if (tag !== undefined) store.put('', script.createCachedData());
    for (const [name, each] of lacking) store.put(name, each.createCachedData());
  });
}
