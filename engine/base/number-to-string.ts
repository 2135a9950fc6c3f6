/** string() of a number: the shortest digits that identify it, never with an exponent (XPath 1.0, section 4.2). */
export function numberToString(value: number): string {
  const text = `${value}`;
  const size = Math.abs(value);
  if ((size < 1e21 && size >= 1e-6) || size === 0 || !Number.isFinite(value)) return text;
  const [mantissa, exponent] = `${size}`.split('e');
  const digits = mantissa.replace('.', '');
  const plain = size < 1 ? `0.${'0'.repeat(-Number(exponent) - 1)}${digits}` : digits.padEnd(Number(exponent) + 1, '0');
  return value < 0 ? `-${plain}` : plain;
}
