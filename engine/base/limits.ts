import { type ErrorDetails, XsltError } from './errors.js';

const MEGABYTE = 1024 * 1024;

/** Every limit: its default, the flag that sets it, and what it bounds. */
export const LIMITS = {
  inputBytes: { default: 1024 * MEGABYTE, flag: 'max-input', unit: 'bytes', what: 'size of one input' },
  fetchedBytes: {
    default: 4096 * MEGABYTE,
    flag: 'max-fetched',
    unit: 'bytes',
    what: 'size of all that one transformation fetches',
  },
  elementDepth: { default: 10_000, flag: 'max-element-depth', unit: 'count', what: 'depth of nested elements' },
  attributes: { default: 10_000, flag: 'max-attributes', unit: 'count', what: 'number of attributes on an element' },
  entityBytes: { default: 16 * MEGABYTE, flag: 'max-entity-expansion', unit: 'bytes', what: 'entity expansion' },
  importDepth: { default: 64, flag: 'max-import-depth', unit: 'count', what: 'depth of imports and includes' },
  nesting: { default: 256, flag: 'max-nesting', unit: 'count', what: 'nesting of expressions or instructions' },
  templateDepth: { default: 100_000, flag: 'maxdepth', unit: 'count', what: 'depth of nested template calls' },
  tailCalls: { default: 5_000_000, flag: 'max-tail-calls', unit: 'count', what: 'number of tail calls in a row' },
  nodes: { default: 100_000_000, flag: 'max-nodes', unit: 'count', what: 'number of nodes' },
  fragmentNodes: {
    default: 4_000_000,
    flag: 'max-fragment-nodes',
    unit: 'count',
    what: "number of nodes in one variable, beyond four times the source's,",
  },
  items: { default: 20_000_000, flag: 'max-items', unit: 'count', what: 'length of a sequence, map or array' },
  backtracking: {
    default: 10_000_000,
    flag: 'max-backtracking',
    unit: 'count',
    what: 'backtracking of a regular expression',
  },
  stringLength: { default: 100_000_000, flag: 'max-string', unit: 'count', what: 'length of a computed string' },
  outputBytes: { default: 4096 * MEGABYTE, flag: 'max-output', unit: 'bytes', what: 'size of a result' },
  time: {
    default: Number.POSITIVE_INFINITY,
    flag: 'timeout',
    unit: 'milliseconds',
    what: 'time for one transformation',
  },
} as const;

export type LimitName = keyof typeof LIMITS;
export type Limits = Record<LimitName, number>;

export const DEFAULT_LIMITS: Readonly<Limits> = Object.fromEntries(
  Object.entries(LIMITS).map(([name, limit]) => [name, limit.default]),
) as Limits;

/** The error for a passed limit. It names the limit and the flag that raises it. */
export function limitExceeded(name: LimitName, limits: Limits, details: ErrorDetails = {}): XsltError {
  const { what, flag, unit } = LIMITS[name];
  const amount = unit === 'count' ? `${limits[name]}` : `${limits[name]} ${unit}`;
  const message = `the ${what} is over the limit of ${amount} (raise it with --${flag} or limits.${name})`;
  return new XsltError('LIMIT_EXCEEDED', message, { ...details, limit: name });
}
