import { readFileSync, statSync, unlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { quietly, systemCode } from '../base/system-error.js';
import { isRunning } from '../files/temporary-files.js';

const POLL = 20;
const RENEW = 2000;
const LAPSE = 5 * RENEW;

function isAbandoned(path: string): boolean {
  const holder = Number(readFileSync(path, 'latin1'));
  return (holder > 0 && !isRunning(holder)) || Math.abs(Date.now() - statSync(path).mtimeMs) > LAPSE;
}

/** False when no lock can be had, as in a folder that cannot be written. */
async function acquire(path: string): Promise<boolean> {
  for (;;) {
    try {
      writeFileSync(path, `${process.pid}`, { flag: 'wx', mode: 0o600 });
      return true;
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') return false;
    }
    try {
      if (isAbandoned(path)) unlinkSync(path);
    } catch (error) {
      if (systemCode(error) !== 'ENOENT') return false;
    }
    await new Promise((resume) => setTimeout(resume, POLL));
  }
}

/** Lets parallel runs take turns. It only saves work: what it guards must be safe without it. */
export async function withFileLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  if (!(await acquire(path))) return work();
  const renewal = setInterval(() => quietly(() => utimesSync(path, new Date(), new Date())), RENEW).unref();
  try {
    return await work();
  } finally {
    clearInterval(renewal);
    quietly(() => unlinkSync(path));
  }
}
