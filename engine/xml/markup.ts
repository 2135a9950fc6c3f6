import { Byte, hasAt, isSpace, skipName, skipSpace, Word } from '../base/bytes.js';
import { forbiddenCharacter, hasOnlyColonsWrong, isNCName, shown } from '../base/characters.js';
import { Kind, ValueFlag } from '../tree/kind.js';
import type { Scanner } from './scanner.js';

/** In `found`, beside `ValueFlag.Ascii`. */
const HAS_RETURN = 256;

/** Skips to `terminator`, checking the characters on the way. `opening` is the offset of the construct. */
function skipTo(scanner: Scanner, from: number, terminator: string, what: string, opening: number): number {
  const { bytes, view } = scanner;
  const first = terminator.charCodeAt(0);
  const firsts = Math.imul(first, Word.Ones);
  let seen = 0;
  let returns = 0;
  for (let at = from; ; ) {
    const word = view.getInt32(at, true);
    const stops = ((word - 0x20202020) | ((word ^ firsts) - Word.Ones)) & ~word & Word.HighBits;
    seen |= word;
    if (stops === 0) {
      at += 4;
      continue;
    }
    at += 3 - (Math.clz32(stops ^ (stops - 1)) >> 3);
    const byte = bytes[at];
    if (byte === first) {
      if (hasAt(bytes, at, terminator)) {
        scanner.found = ((seen & Word.HighBits) === 0 ? ValueFlag.Ascii : 0) | returns;
        return at;
      }
    } else if (byte === Byte.Return) {
      returns = HAS_RETURN;
    } else if (byte !== Byte.LineFeed && byte !== Byte.Tab) {
      if (at === scanner.input.end) scanner.fail(`the ${what} that starts here is never closed`, opening);
      scanner.fail(forbiddenCharacter(byte), at);
    }
    at++;
  }
}

/** Normalizes the line ends of what `skipTo` has just passed, and returns its new end. */
function normalized(scanner: Scanner, start: number, end: number): number {
  if ((scanner.found & HAS_RETURN) === 0 || scanner.referenceAt >= 0) return end;
  const { bytes } = scanner;
  let to = start;
  for (let at = start; at < end; at++) {
    if (bytes[at] !== Byte.Return) bytes[to++] = bytes[at];
    else if (bytes[at + 1] !== Byte.LineFeed) bytes[to++] = Byte.LineFeed;
  }
  return to;
}

export const HYPHENS_IN_COMMENT = '"--" is not allowed inside a comment';

export function readComment(scanner: Scanner, opening: number): number {
  const start = opening + 4;
  const end = skipTo(scanner, start, '--', 'comment', opening);
  if (end + 2 === scanner.input.end) scanner.fail('the comment that starts here is never closed', opening);
  if (scanner.bytes[end + 2] !== Byte.Greater) scanner.fail(HYPHENS_IN_COMMENT, end);
  const size = normalized(scanner, start, end) - start;
  scanner.tree.add(Kind.Comment, 0, scanner.parent, start, size, scanner.found & ValueFlag.Ascii);
  return end + 3;
}

export function readCdata(scanner: Scanner, opening: number): number {
  const start = opening + 9;
  const end = skipTo(scanner, start, ']]>', 'CDATA section', opening);
  scanner.run.append(start, normalized(scanner, start, end), (scanner.found & ValueFlag.Ascii) | ValueFlag.Cdata);
  return end + 3;
}

/** Why a name cannot be the target of a processing instruction, if it cannot. */
export function targetFault(target: string): string | undefined {
  if (target === 'xml') return 'the XML declaration must be the very first thing in the file';
  if (target.length === 3 && target.toLowerCase() === 'xml') return 'the XML declaration must be in lower case: <?xml';
  return isNCName(target) ? undefined : `"${shown(target)}" is not a valid name for a processing instruction`;
}

export function readInstruction(scanner: Scanner, opening: number): number {
  const { bytes, tree } = scanner;
  const targetEnd = skipName(bytes, opening + 2);
  if (targetEnd === opening + 2) scanner.expected('a name after "<?"', targetEnd);
  const target = scanner.slice(opening + 2, targetEnd);
  const fault = targetFault(target);
  if (fault !== undefined && hasOnlyColonsWrong(target)) scanner.recover('namespaces', fault, opening);
  else if (fault !== undefined) {
    const isNearStart =
      target === 'xml' && scanner.depth === 0 && skipSpace(bytes, scanner.input.fileOffset) === opening;
    scanner.fail(fault, opening, isNearStart ? 'remove the blank lines or spaces before it' : undefined);
  }
  if (!isSpace(bytes[targetEnd]) && !hasAt(bytes, targetEnd, '?>')) scanner.expected('a space or "?>"', targetEnd);
  const start = skipSpace(bytes, targetEnd);
  const end = skipTo(scanner, start, '?>', 'processing instruction', opening);
  const { type, label } = tree.names.name(Kind.Instruction, '', target, '');
  tree.add(
    type,
    label,
    scanner.parent,
    start,
    normalized(scanner, start, end) - start,
    scanner.found & ValueFlag.Ascii,
  );
  return end + 2;
}
