import { Byte, skipSpace, Word, writeCodePoint } from '../base/bytes.js';
import { Kind, ValueFlag } from '../tree/kind.js';
import { flagsOfCharacter, readCharacterReference } from './references.js';
import type { Scanner } from './scanner.js';

/**
 * Skips to the next `<`, `>`, `&` or control character other than a tab or line feed, and leaves the flags of the
 * text in `found`. An exclusive-or with 6 puts `&` just above the controls; `<` and `>` differ in one bit.
 */
function skipPlainText(scanner: Scanner, from: number): number {
  const { view } = scanner;
  let at = from;
  let seen = 0;
  for (;;) {
    const word = view.getInt32(at, true);
    const low = ((word ^ 0x06060606) - 0x21212121) | (((word | 0x02020202) ^ 0x3e3e3e3e) - Word.Ones);
    const stops = low & ~word & Word.HighBits;
    if (stops === 0) {
      seen |= word;
      at += 4;
      continue;
    }
    const upToStop = stops ^ (stops - 1);
    const bitsAfter = Math.clz32(upToStop);
    seen |= word & upToStop;
    at += 3 - (bitsAfter >> 3);
    const stop = (word << bitsAfter) >> 24;
    if (stop !== Byte.LineFeed && stop !== Byte.Tab) break;
    at++;
  }
  scanner.found = (seen & Word.HighBits) === 0 ? ValueFlag.Plain | ValueFlag.Ascii : ValueFlag.Plain;
  return at;
}

/** Whether text that is all white space is dropped from an element with this label, here. */
export function strips(scanner: Scanner, label: number): boolean {
  if (!scanner.stripping) return false;
  scanner.stripped ??= new Map();
  let answer = scanner.stripped.get(label);
  if (answer === undefined) {
    const name = scanner.tree.names.all[label];
    answer = scanner.options.strip?.(name, scanner.dtd?.hasElementContent(name.text)) === true;
    scanner.stripped.set(label, answer);
  }
  return answer;
}

const parentStrips = (scanner: Scanner): boolean => strips(scanner, scanner.tree.label[scanner.parent]);

/** Reads character data, up to markup, an entity reference, a forbidden character or the end of the input. */
export function readText(scanner: Scanner, from: number): number {
  const { bytes } = scanner;
  const start =
    bytes[from] === Byte.Return && bytes[from + 1] === Byte.LineFeed && scanner.referenceAt < 0 ? from + 1 : from;
  const at = skipPlainText(scanner, start);
  if (bytes[at] !== Byte.Less || bytes[at + 1] === Byte.Bang || scanner.run.isOpen)
    return readParts(scanner, start, at);
  if (scanner.stripping && skipSpace(bytes, start) === at && parentStrips(scanner)) return at;
  scanner.tree.add(Kind.Text, 0, scanner.parent, start, at - start, scanner.found);
  return at;
}

function readParts(scanner: Scanner, from: number, firstStop: number): number {
  const { bytes, run } = scanner;
  for (let start = from, at = firstStop; ; at = skipPlainText(scanner, start)) {
    const byte = bytes[at];
    if (
      byte === Byte.Greater &&
      at - start >= 2 &&
      bytes[at - 1] === Byte.CloseBracket &&
      bytes[at - 2] === Byte.CloseBracket
    ) {
      scanner.fail('"]]>" is not allowed in text', at - 2, 'write "]]&gt;"');
    }
    run.append(start, at, scanner.found);
    start = at + 1;
    if (byte === Byte.Ampersand) {
      start = readCharacterReference(scanner, at);
      if (start < 0) return at;
      run.append(at, writeCodePoint(bytes, at, scanner.found), flagsOfCharacter(scanner.found));
    } else if (byte === Byte.Greater || (byte === Byte.Return && scanner.referenceAt >= 0)) {
      // In the text of an internal entity, a carriage return came from a reference and so is kept.
      run.append(at, start, ValueFlag.Ascii);
    } else if (byte !== Byte.Return) {
      return at;
    } else if (bytes[start] !== Byte.LineFeed) {
      bytes[at] = Byte.LineFeed;
      run.append(at, start, ValueFlag.Ascii | ValueFlag.Plain);
    }
  }
}

/** Ends the text node that was being gathered. */
export function closeText(scanner: Scanner): void {
  const { run } = scanner;
  if (scanner.stripping && run.isWhiteSpace() && parentStrips(scanner)) run.discard();
  else run.addTo(scanner.parent);
}
