import type { Random } from './generate/random.js';

/** Text that is special to some syntax, or at the edge of what one allows. */
const AWKWARD = [
  ...'<>&"\'%;#=/\\[](){}|*?+-:,.@$!` \t\r\n\0\x7f\x85\u2028\ufeff\ufffe\uffff\ud800é😀',
  ...'0 -1 1e9 4294967296 99999999999999999999999 __proto__ constructor toString'.split(' '),
];

/** A few random edits of a text. `words` are those of its syntax. */
export function mutateText(random: Random, original: string, words: readonly string[]): string {
  let text = original;
  for (let edits = random.pick([1, 1, 1, 2, 2, 3, 8]); edits > 0; edits--) {
    const start = random.below(text.length + 1);
    const end = start + random.below(random.pick([2, 2, 8, 40]));
    const elsewhere = random.below(text.length + 1);
    const inserted = random.oneOf(
      () => '',
      () => random.pick(AWKWARD),
      () => random.pick(words),
      () => random.pick(words),
      () => text.slice(elsewhere, elsewhere + random.below(40)),
      () => text.slice(start, end).repeat(random.oneIn(30) ? 3000 : 2),
    );
    text = text.slice(0, start) + inserted + (random.oneIn(50) ? '' : text.slice(end));
  }
  return text;
}

/** The bytes of a text, now and then in another encoding or damaged. */
export function mutateBytes(random: Random, text: string): Uint8Array {
  const utf16 = (): Buffer => Buffer.from(`${random.pick(['\ufeff', '\ufeff', ''])}${text}`, 'utf16le');
  const bytes = random.oneIn(8)
    ? random.oneOf(
        utf16,
        () => utf16().swap16(),
        () => Buffer.from(text, 'latin1'),
      )
    : Buffer.from(text);
  if (bytes.length === 0 || !random.oneIn(10)) return bytes;
  bytes[random.below(bytes.length)] = random.below(256);
  return random.oneIn(4) ? bytes.subarray(0, random.below(bytes.length)) : bytes;
}
