import type { ResultFormat } from '../../engine/run.js';
import type { Outcome, RunOutcome, Stylesheet } from '../../library/options/host-types.js';
import type { QueryResult } from '../../library/options/types.js';
import { decodeResult } from '../../library/run/decode.js';
import type { Result, Success } from './task.js';

const JSON_FORMAT: ResultFormat = { method: 'text', encoding: 'UTF-8', mediaType: 'application/json' };
const TEXT_FORMAT: ResultFormat = { method: 'text', encoding: 'UTF-8', mediaType: 'text/plain' };

export function jsonResult(value: unknown): Result {
  return { bytes: Buffer.from(JSON.stringify(value)), format: JSON_FORMAT };
}

/** Text and markup take a line for each node, and JSON is an array with an item for each. */
export function queryResult(value: QueryResult, asJson: boolean): Result {
  if (asJson && !Array.isArray(value)) return jsonResult(value);
  const items = Array.isArray(value) ? value : [value];
  const text = asJson ? `[${items.join(',')}]\n` : items.map((item) => `${item}\n`).join('');
  return { bytes: Buffer.from(text), format: asJson ? JSON_FORMAT : TEXT_FORMAT };
}

const orNothing = <T>(items: readonly T[]): readonly T[] | undefined => (items.length > 0 ? items : undefined);
const rounded = (milliseconds: number): number => Math.round(milliseconds * 100) / 100;

export function conversionResult({ bytes, format, remote }: Outcome): Success {
  return { bytes, format, remote: orNothing(remote) };
}

export function runResult(stylesheet: Stylesheet, { bytes, format, timings, secondary, remote }: RunOutcome): Success {
  const { load, parse, transform } = timings;
  return {
    bytes,
    format,
    cached: stylesheet.cached,
    timing:
      `compile;dur=${rounded(stylesheet.milliseconds)}, load;dur=${rounded(load)}, ` +
      `parse;dur=${rounded(parse)}, transform;dur=${rounded(transform)}`,
    remote: orNothing([...stylesheet.remote, ...remote]),
    secondary: orNothing(secondary as NonNullable<Success['secondary']>),
  };
}

function described({ bytes, format }: Result): object {
  const base64 = /^utf-?8$/i.test(format.encoding) ? undefined : Buffer.from(bytes).toString('base64');
  return { result: decodeResult(bytes, format.encoding), base64, ...format };
}

export function inEnvelope({ messages = [], secondary = [], ...success }: Success): Success {
  const documents = secondary.map((document) => ({ href: document.href, ...described(document) }));
  return { ...success, ...jsonResult({ ...described(success), messages, documents }) };
}
