import { numberToString } from '../../../engine/host.js';
import type { StaticValue } from '../static-values.js';

/** For each static parameter that is given, by expanded name, an expression for its value. */
export type StaticValues = ReadonlyMap<string, string>;

function expressionFor(value: StaticValue): string {
  if (typeof value === 'string') return `'${value.replaceAll("'", "''")}'`;
  if (typeof value === 'boolean') return `${value}()`;
  if (typeof value === 'object') return `(${value.xpath})`;
  return Number.isFinite(value) ? numberToString(value) : `(${Math.sign(value) || 0}e0 div 0)`;
}

export const asExpressions = (values: ReadonlyMap<string, StaticValue>): StaticValues =>
  new Map([...values].map(([name, value]) => [name, expressionFor(value)]));
