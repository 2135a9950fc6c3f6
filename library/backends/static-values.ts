import type { Parameter } from '../../engine/run.js';
import { invalidArgument } from '../base/errors.js';

export type Parameters = ReadonlyMap<string, Parameter>;
export type StaticValue = Exclude<Parameter, { nodes: unknown }>;

/** The values that these static parameters are given. */
export function staticValuesOf(names: Iterable<string>, given: Parameters | undefined): Map<string, StaticValue> {
  const values = new Map<string, StaticValue>();
  for (const name of [...names].sort()) {
    const value = given?.get(name);
    if (typeof value === 'object' && 'nodes' in value)
      throw invalidArgument(`the static parameter ${name} cannot be nodes`);
    if (value !== undefined) values.set(name, value);
  }
  return values;
}

/** The same for two sets of parameters if a stylesheet with these static ones compiles alike for both. */
export function staticKey(names: Iterable<string>, given: Parameters | undefined): string {
  // JSON has no NaN or Infinity.
  const distinct = (_: string, value: unknown): unknown => (typeof value === 'number' ? [String(value)] : value);
  return JSON.stringify([...staticValuesOf(names, given)], distinct);
}
