const BASIC_START =
  'A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD';
const ONLY_INSIDE = '\\-.0-9\\u00B7\\u0300-\\u036F\\u203F\\u2040';

/** The body of a character class, for the `u` flag: what may start a name without a colon. */
export const NAME_START = `${BASIC_START}\\u{10000}-\\u{EFFFF}`;
/** Likewise, what may follow. */
export const NAME_PART = `${NAME_START}${ONLY_INSIDE}`;

/** Patterns for text whose surrogates are known to be paired. They need no `u` flag, which is slow to compile. */
export const NMTOKEN = `[:${BASIC_START}${ONLY_INSIDE}\\uD800-\\uDB7F\\uDC00-\\uDFFF]+`;
export const NAME = `[:${BASIC_START}\\uD800-\\uDB7F]${NMTOKEN.slice(0, -1)}*`;

const ASCII_NCNAME = /^[A-Za-z_][\w.-]*$/;
let anyNCName: RegExp | undefined;

export function isNCName(text: string): boolean {
  if (ASCII_NCNAME.test(text)) return true;
  if (!/[^\0-\x7f]/.test(text)) return false;
  anyNCName ??= new RegExp(`^[${NAME_START}][${NAME_PART}]*$`, 'u');
  return anyNCName.test(text);
}

export function isQName(text: string): boolean {
  const colon = text.indexOf(':');
  return colon < 0 ? isNCName(text) : isNCName(text.slice(0, colon)) && isNCName(text.slice(colon + 1));
}

/** Whether it is a name in XML without namespaces, where a colon is one more letter. */
export const isName = (text: string): boolean => isNCName(text.includes(':') ? text.replaceAll(':', '_') : text);

export const hasOnlyColonsWrong = (text: string): boolean => text.includes(':') && isName(text);

/** Whether a code point may appear in a document (XML 1.0, production 2). */
export function isCharacter(code: number): boolean {
  if (code < 0x20) return code === 9 || code === 10 || code === 13;
  return code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

export function codePointName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}

export function forbiddenCharacter(code: number): string {
  return `the character ${codePointName(code)} is not allowed in XML`;
}

/** Text from a document, cut short and made printable for a message. */
export function shown(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return short.replace(/\p{Cc}/gu, ' ');
}
