import { Byte, skipName } from '../base/bytes.js';
import { forbiddenCharacter, isCharacter, isName, shown } from '../base/characters.js';
import { ValueFlag } from '../tree/kind.js';
import type { Scanner } from './scanner.js';

export const BARE_AMPERSAND = '"&" must start a reference that ends with ";"';
export const AMPERSAND_HINT = 'write a literal "&" as "&amp;"';
export const BAD_CHARACTER_REFERENCE = 'a character reference must look like &#233; or &#xE9;';

export function forbiddenReference(code: number): string {
  return code > 0x10ffff
    ? 'the character reference is beyond Unicode'
    : `${forbiddenCharacter(code)}, even as a reference`;
}

/** The ends of the predefined references, as little-endian words. */
enum Spelt {
  Lt = 0x3b746c26,
  Gt = 0x3b746726,
  Amp = 0x3b706d61,
  Quot = 0x746f7571,
  Apos = 0x736f7061,
}

export function flagsOfCharacter(code: number): number {
  if (code >= 0x80) return ValueFlag.Plain;
  return code > Byte.Greater ? ValueFlag.Ascii | ValueFlag.Plain : ValueFlag.Ascii;
}

function readNumber(scanner: Scanner, start: number): number {
  const { bytes } = scanner;
  const radix = bytes[start + 2] === 0x78 ? 16 : 10;
  const first = start + (radix === 16 ? 3 : 2);
  let code = 0;
  let at = first;
  for (; ; at++) {
    const byte = bytes[at];
    const letter = byte | 0x20;
    const digit = byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : letter >= 0x61 ? letter - 0x57 : radix;
    if (digit >= radix) break;
    code = Math.min(code * radix + digit, 0x110000);
  }
  if (at === first || bytes[at] !== Byte.Semicolon) scanner.fail(BAD_CHARACTER_REFERENCE, start);
  if (!isCharacter(code)) scanner.fail(forbiddenReference(code), start);
  scanner.found = code;
  return at + 1;
}

/**
 * Reads a character reference or predefined entity at `&`, leaves its code point in `found` and returns the offset
 * after it. For anything else it returns -1.
 */
export function readCharacterReference(scanner: Scanner, at: number): number {
  const { bytes, view } = scanner;
  const whole = view.getInt32(at, true);
  if (whole === Spelt.Lt || whole === Spelt.Gt) {
    scanner.found = whole === Spelt.Lt ? Byte.Less : Byte.Greater;
    return at + 4;
  }
  const name = view.getInt32(at + 1, true);
  if (name === Spelt.Amp) {
    scanner.found = Byte.Ampersand;
    return at + 5;
  }
  if ((name === Spelt.Quot || name === Spelt.Apos) && bytes[at + 5] === Byte.Semicolon) {
    scanner.found = name === Spelt.Quot ? Byte.Quote : Byte.Apostrophe;
    return at + 6;
  }
  return bytes[at + 1] === Byte.Hash ? readNumber(scanner, at) : -1;
}

/** The name in the entity reference at `&`. */
export function readEntityName(scanner: Scanner, at: number): string {
  const end = skipName(scanner.bytes, at + 1);
  const name = scanner.slice(at + 1, end);
  if (scanner.bytes[end] !== Byte.Semicolon || !isName(name)) scanner.fail(BARE_AMPERSAND, at, AMPERSAND_HINT);
  return name;
}

export function undeclaredEntity(name: string): string {
  return `the entity &${shown(name)}; is not declared`;
}

export function undeclaredHint(name: string): string {
  const instead = name === 'nbsp' ? 'write &#160; for a no-break space' : 'write the character itself or its number';
  return `XML predefines only &amp; &lt; &gt; &quot; and &apos;: ${instead}, or declare the entity in a DOCTYPE`;
}
