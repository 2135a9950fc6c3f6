/**
 * The private folder through which calls reach the engines. A call takes a numbered slot: it creates `N.call`, which
 * describes it, writes N to the FIFO `calls`, and then does what it reads in the FIFO `N` until that is closed.
 */
import { accessSync, chmodSync, constants, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { XsltError } from '../../library/base/errors.js';
import { quietly, systemReason } from '../../library/base/system-error.js';
import { cacheDirectory } from '../setup/cache-directory.js';

/** Calls beyond this many at once run the ordinary way. */
export const SLOTS = 128;

export const announcementsPath = (folder: string): string => join(folder, 'calls');
export const repliesPath = (folder: string, slot: number): string => join(folder, `${slot}`);
export const callPath = (folder: string, slot: number): string => join(folder, `${slot}.call`);
export const inputPath = (folder: string, slot: number): string => join(folder, `${slot}.in`);
export const piecePath = (folder: string, slot: number, piece: number): string => join(folder, `${slot}.${piece}`);

export const removeFolder = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });

export interface Installation {
  readonly folder: string;
  /** The `xsltproc`, alone in a folder of its own. */
  readonly program: string;
}

/** Makefiles write $(XSLTPROC) without quotes, and PATH has no way to quote a colon. */
const isPlain = (path: string): boolean => process.platform === 'win32' || /^[\w/.+@-]+$/.test(path);

function installIn(parent: string, name: string, scriptFor: (folder: string) => string): Installation {
  const folder = mkdtempSync(join(parent, 'xsltkit-exec-'));
  const program = join(folder, 'bin', name);
  try {
    mkdirSync(join(folder, 'bin'));
    writeFileSync(program, scriptFor(folder));
    chmodSync(program, 0o700);
    // On a file system that runs no programs, a shell would silently go on to the next xsltproc on PATH.
    accessSync(program, constants.X_OK);
    return { folder, program };
  } catch (error) {
    removeFolder(folder);
    throw error;
  }
}

/** Makes the folder, with its `xsltproc`, in the first place that will do. */
export function install(name: string, scriptFor: (folder: string) => string): Installation {
  const cache = cacheDirectory({});
  const places = [resolve(tmpdir()), '/tmp', process.env.XDG_RUNTIME_DIR, cache];
  let cause: unknown = new Error('its name has a space or another special character');
  for (const place of places) {
    if (place === undefined || !isPlain(place)) continue;
    try {
      if (place === cache) quietly(() => mkdirSync(place, { recursive: true, mode: 0o700 }));
      return installIn(resolve(place), name, scriptFor);
    } catch (error) {
      if (place === places[0]) cause = error;
    }
  }
  throw new XsltError('WRITE_FAILED', `cannot put an xsltproc in ${places[0]}: ${systemReason(cause)}`, {
    hint: 'set TMPDIR to a folder in which programs can be written and run',
    cause,
  });
}
