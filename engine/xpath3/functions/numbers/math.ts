import { toDouble } from '../../../xdm/cast.js';
import type { Atomic } from '../../../xdm/items.js';
import { type BuiltIn, fn } from '../definition.js';

const unary = (name: string, body: (value: number) => number): BuiltIn =>
  fn(`math:${name}(xs:double?) as xs:double?`, (value?: number) => (value === undefined ? undefined : body(value)));

/** As IEEE 754 has it, where JavaScript gives NaN for 1 to some powers and may miss a power of ten. */
function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)) return 1;
  return base === 10 && Number.isSafeInteger(exponent) ? Number(`1e${exponent}`) : base ** exponent;
}

function pow(base: number | undefined, exponent: Atomic): number | undefined {
  if (base === undefined) return undefined;
  const { value } = exponent;
  // The nearest double to a long integer is even, even if the integer is not.
  const isOdd = typeof value === 'bigint' && value % 2n !== 0n;
  const result = power(base, toDouble(exponent));
  return isOdd && (base < 0 || Object.is(base, -0)) ? -result : result;
}

const AS_IN_JAVASCRIPT = ['exp', 'log', 'log10', 'sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const;

export const MATH_FUNCTIONS: readonly BuiltIn[] = [
  fn('math:pi() as xs:double', () => Math.PI),
  ...AS_IN_JAVASCRIPT.map((name) => unary(name, Math[name])),
  unary('exp10', (exponent) => power(10, exponent)),
  fn('math:pow(xs:double?, xs:numeric) as xs:double?', pow),
  fn('math:atan2(xs:double, xs:double) as xs:double', Math.atan2),
];
