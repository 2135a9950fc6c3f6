import { accessSync, constants, mkdirSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { systemReason } from '../../library/base/system-error.js';
import { checkRemotePrefix } from '../../library/remote/allow-list.js';
import type { OriginSettings } from '../../library/remote/remote-types.js';
import { Host } from '../../library/run/host.js';
import { bytesOf, countOf, millisecondsOf } from './units.js';

/** Turns what a flag, a variable or a plugin option gave into a value. It throws an Error that says what is wanted. */
export type Reader<T> = (given: unknown) => T;

/** The longest that a timer can wait. */
const LONGEST_TIMER = 2 ** 31 - 1;

const YES = /^(true|1|yes|on)$/i;
const NO = /^(false|0|no|off)$/i;

function refuse(wanted: string, given: unknown): never {
  throw new Error(`give ${wanted}, not ${JSON.stringify(given)}`);
}

function amount(parse: (text: string) => number, wanted: string, least: number, most = Number.MAX_SAFE_INTEGER) {
  return (given: unknown): number => {
    const value = typeof given === 'string' ? parse(given) : given;
    const fits = typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most;
    return fits ? value : refuse(wanted, given);
  };
}

export const size = amount(bytesOf, 'a size such as 512KB or 64MB', 1);
export const memory = amount(bytesOf, 'a size of 32MB or more', 32 * 2 ** 20);
export const lifetime = amount(millisecondsOf, 'a duration such as 0, 30s, 30m or 1d', 0);
export const duration = amount(millisecondsOf, 'a duration such as 500ms, 30s or 5m', 1, LONGEST_TIMER / 4);
export const retention = amount(millisecondsOf, 'a duration of 1s or more, such as 1h', 1000);
export const count = amount(countOf, 'a whole number, 0 or more', 0);
export const positive = amount(countOf, 'a whole number, 1 or more', 1);
export const threads = amount(countOf, 'a whole number from 1 to 256', 1, 256);
export const port = amount(countOf, 'a port from 0 to 65535', 0, 65_535);

/** The value is not shown: it may be a secret. */
export const line: Reader<string> = (given) => {
  if (typeof given === 'string' && /^[\x20-\x7e]+$/.test(given) && given.trim() === given) return given;
  throw new Error('give one line of ASCII text that is not empty and has no space at either end');
};

export const toggle: Reader<boolean> = (given) => {
  if (YES.test(String(given))) return true;
  return NO.test(String(given)) ? false : refuse('true or false', given);
};

export function choice<T extends string>(...choices: T[]): Reader<T> {
  return (given) => (choices.includes(given as T) ? (given as T) : refuse(`one of ${choices.join(', ')}`, given));
}

export const folder: Reader<string> = (given) => {
  const exists = typeof given === 'string' && statSync(given, { throwIfNoEntry: false })?.isDirectory();
  return exists ? resolve(given) : refuse('a folder that exists', given);
};

/** A folder to keep files in. It is made if it is missing, and may be read-only if it is not. */
export const ownFolder: Reader<string> = (given) => {
  if (typeof given !== 'string' || given === '') return refuse('a folder', given);
  try {
    mkdirSync(given, { recursive: true, mode: 0o700 });
    accessSync(given, constants.R_OK | constants.X_OK);
  } catch (error) {
    throw new Error(`cannot use the folder ${given}: ${systemReason(error)}`);
  }
  return resolve(given);
};

/** True stands for all. */
export const namesOrAll: Reader<boolean | string[]> = (given) => {
  if (!Array.isArray(given) && (YES.test(String(given)) || NO.test(String(given)))) return toggle(given);
  const names = [given].flat().flatMap((each) =>
    String(each)
      .split(',')
      .map((name) => name.trim()),
  );
  return names.includes('') ? refuse('true, false, or names with commas between them', given) : names;
};

/** One string may hold several, between commas or spaces, as an environment variable must. */
export const prefixes: Reader<string[]> = (given) => {
  const all = [given].flat().flatMap((each) => String(each).split(/[\s,]+(?=[a-z]+:\/\/|\*)|\s+/i));
  for (const prefix of all) checkRemotePrefix(prefix);
  return all;
};

export const redisUrl: Reader<string> = (given) => {
  if (typeof given === 'string' && /^rediss?:\/\/./.test(given) && URL.canParse(given)) return given;
  throw new Error(
    'give the URL of a single Redis, such as redis://localhost:6379; Sentinel and Cluster are not supported',
  );
};

export const rate: Reader<{ requests: number; window: number }> = (given) => {
  const [, requests = '', span = '1m'] = /^(\d+)(?:\/(.+))?$/.exec(String(given)) ?? [];
  const value = { requests: countOf(requests), window: millisecondsOf(/^\d/.test(span) ? span : `1${span}`) };
  return value.requests > 0 && value.window > 0 ? value : refuse('a rate such as 100/1m or 20/s', given);
};

function readJson(path: string): unknown {
  const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  try {
    return JSON.parse(text);
  } catch {
    // The parser's message would quote the file, which holds passwords.
    throw new Error(`${path} is not JSON in UTF-8`);
  }
}

export const origins: Reader<Record<string, OriginSettings>> = (given) => {
  const table = (typeof given === 'string' ? readJson(given) : given) as Record<string, OriginSettings>;
  new Host({ fetch: { origins: table } });
  return table;
};
