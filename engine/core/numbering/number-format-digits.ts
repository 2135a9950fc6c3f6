const ASCII_ZERO = 0x30;

/** ASCII digits, in the family whose zero has this code point. */
export function inDigitFamily(digits: string, zero: number): string {
  if (zero === ASCII_ZERO) return digits;
  return digits.replace(/\d/g, (digit) => String.fromCodePoint(Math.min(zero + Number(digit), 0x10ffff)));
}

/** As `inDigitFamily`, with a separator before every `size` digits from the right. A size of 0 means no groups. */
export function grouped(digits: string, size: number, separator: string, zero: number): string {
  if (size <= 0 || digits.length <= size) return inDigitFamily(digits, zero);
  let at = digits.length % size || size;
  let text = inDigitFamily(digits.slice(0, at), zero);
  for (; at < digits.length; at += size) text += separator + inDigitFamily(digits.slice(at, at + size), zero);
  return text;
}

const isDigit = (code: number): boolean => code >= 0 && /\p{Nd}/u.test(String.fromCodePoint(code));

/** The zero of a decimal digit's family; undefined for any other character. */
export function zeroOf(code: number): number | undefined {
  if (code < 0x80) return code >= ASCII_ZERO && code <= ASCII_ZERO + 9 ? ASCII_ZERO : undefined;
  if (!isDigit(code)) return undefined;
  // Unicode keeps each family together and in order, though families may adjoin.
  let first = code;
  while (isDigit(first - 1)) first--;
  return code - ((code - first) % 10);
}
