const unitEscape = (unit: number): string => `\\u${unit.toString(16).toUpperCase().padStart(4, '0')}`;

/** `\uXXXX`, or two of them. */
export const unicodeEscape = (code: number): string =>
  code > 0xffff ? unitEscape(0xd7c0 + (code >> 10)) + unitEscape(0xdc00 + (code & 0x3ff)) : unitEscape(code);

/** The character that follows a backslash, and the one that the two stand for. */
export const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};

/** The ASCII characters that are escaped in a JSON string, and how. */
export const JSON_ESCAPES: Readonly<Record<string, string>> = Object.fromEntries([
  ...[...Array(0x20).keys(), 0x7f].map((code) => [String.fromCharCode(code), unitEscape(code)]),
  ...Object.entries(SHORT_ESCAPES).map(([letter, character]) => [character, `\\${letter}`]),
]);
