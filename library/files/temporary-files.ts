import { lstatSync, readdirSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { quietly, systemCode } from '../base/system-error.js';
import { client } from './client.js';

const TEMPORARY = /^\.xsltkit-(\d+)-[0-9a-z]+\.tmp$/;
/** The writer may be a process on another machine, so its absence here is not enough. */
const ABANDONED_AFTER = 60 * 60_000;

const randomDigits = (): string => Math.random().toString(36).slice(2);
/** Containers that share a folder can have the same process id. */
const ownPrefix = `.xsltkit-${process.pid}-${randomDigits()}`;

export function temporaryPath(folder: string): string {
  const path = join(folder, `${ownPrefix}${randomDigits()}.tmp`);
  client?.beforeCreating(path);
  return path;
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** Removes the temporary files that killed runs left in a folder. */
export function removeAbandoned(folder: string): void {
  for (const name of quietly(() => readdirSync(folder)) ?? []) {
    const pid = TEMPORARY.exec(name)?.[1];
    if (pid === undefined || isRunning(Number(pid))) continue;
    const path = join(folder, name);
    quietly(() => Date.now() - lstatSync(path).mtimeMs > ABANDONED_AFTER && unlinkSync(path));
  }
}

/** For a process that is about to end before it has finished writing. */
export function removeOwnTemporaries(folder: string): void {
  for (const name of quietly(() => readdirSync(folder)) ?? []) {
    if (name.startsWith(ownPrefix)) quietly(() => unlinkSync(join(folder, name)));
  }
}
