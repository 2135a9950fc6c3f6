import { environmentVariable } from '#platform';
import { XsltError } from './errors.js';

/** The seconds since 1970 at which SOURCE_DATE_EPOCH stops the clock, if it is set. The timezone is then UTC. */
export function sourceDateEpoch(): number | undefined {
  const fixed = environmentVariable('SOURCE_DATE_EPOCH')?.trim();
  if (!fixed) return undefined;
  if (/^-?\d{1,15}$/.test(fixed)) return Number(fixed);
  const message = `SOURCE_DATE_EPOCH must be a whole number of seconds, but is ${JSON.stringify(fixed)}`;
  throw new XsltError('EXTENSION_FAILED', message);
}
