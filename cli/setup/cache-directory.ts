import { isAbsolute, join } from 'node:path';
import { quietly } from '../../library/base/system-error.js';
import type { SharedFlags } from '../flags/groups.js';

/** node:os gives the same, but takes time to load. */
const homedir = (): string =>
  (process.platform !== 'win32' && process.env.HOME) || process.getBuiltinModule('node:os').homedir();

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  if (process.platform === 'win32') return LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** Undefined with --no-cache, and for a user who has no home. */
export function cacheDirectory(flags: SharedFlags): string | undefined {
  if (flags['no-cache']) return undefined;
  if (flags['cache-dir'] !== undefined) return flags['cache-dir'];
  const folder = quietly(userCacheFolder);
  return folder !== undefined && isAbsolute(folder) ? join(folder, 'xsltkit') : undefined;
}
