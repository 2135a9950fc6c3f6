const withoutTrailingZeros = (digits: string): string => digits.replace(/\.?0+$/, '');

/** string() of a number as libxml2 gives it: about 15 digits, with an exponent above 1e9 and below 1e-5. */
export function libxsltNumberToString(value: number): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value) || (Number.isInteger(value) && value > -(2 ** 31) && value < 2 ** 31 - 1))
    return `${value}`;
  if (size > 1e9 || size < 1e-5) {
    const [mantissa, exponent] = value.toExponential(14).split('e');
    return `${withoutTrailingZeros(mantissa)}e${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
  }
  const magnitude = Math.trunc(Math.log10(size));
  return withoutTrailingZeros(value.toFixed(magnitude > 0 ? 14 - magnitude : 15 - magnitude));
}
