const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, '0'));

export function hexOf(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += HEX_PAIRS[byte];
  return text;
}

export function readHex(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) return undefined;
  const digitAt = (at: number): number => (text.charCodeAt(at) & 15) + (text.charCodeAt(at) > 0x39 ? 9 : 0);
  return new Uint8Array(text.length / 2).map((_, index) => digitAt(2 * index) * 16 + digitAt(2 * index + 1));
}

const CHUNK = 8192;

export function base64Of(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK) {
    text += String.fromCharCode.apply(undefined, bytes.subarray(at, at + CHUNK) as unknown as number[]);
  }
  return btoa(text);
}

/** The bits that padding leaves over must be zero (XSD 1.1 part 2, section 3.3.16.2). */
export function readBase64(spaced: string): Uint8Array | undefined {
  const text = spaced.replace(/[ \t\r\n]+/g, '');
  const end = text.search(/[^A-Za-z\d+/]/);
  if (text.length % 4 !== 0) return undefined;
  if (end >= 0 && (end === 0 || !/^([AEIMQUYcgkosw048]=|[AQgw]==)$/.test(text.slice(end - 1)))) return undefined;
  const decoded = atob(text);
  return new Uint8Array(decoded.length).map((_, index) => decoded.charCodeAt(index));
}
