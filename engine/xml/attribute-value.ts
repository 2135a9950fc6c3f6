import { Byte, moveDown, Word, writeCodePoint } from '../base/bytes.js';
import { forbiddenCharacter } from '../base/characters.js';
import { ValueFlag } from '../tree/kind.js';
import { expandInAttribute, LESS_IN_ATTRIBUTE } from './dtd/attribute-text.js';
import {
  flagsOfCharacter,
  readCharacterReference,
  readEntityName,
  undeclaredEntity,
  undeclaredHint,
} from './references.js';
import type { Scanner } from './scanner.js';

/**
 * Skips to the next control character or one of `< > & " ' $ %`, and leaves the flags of the text in `found`. An
 * exclusive-or with 6 puts the last five just above the controls.
 */
export function skipPlainValue(scanner: Scanner, from: number): number {
  const { view } = scanner;
  let seen = 0;
  for (let at = from; ; at += 4) {
    const word = view.getInt32(at, true);
    const low = ((word ^ 0x06060606) - 0x25252525) | (((word | 0x02020202) ^ 0x3e3e3e3e) - Word.Ones);
    const stops = low & ~word & Word.HighBits;
    if (stops !== 0) {
      const upToStop = stops ^ (stops - 1);
      seen |= word & upToStop;
      scanner.found = (seen & Word.HighBits) === 0 ? ValueFlag.Plain | ValueFlag.Ascii : ValueFlag.Plain;
      return at + 3 - (Math.clz32(upToStop) >> 3);
    }
    seen |= word;
  }
}

function failInValue(scanner: Scanner, opening: number, at: number): never {
  const byte = scanner.bytes[at];
  if (byte === Byte.Less)
    scanner.fail(LESS_IN_ATTRIBUTE, at, 'write it as "&lt;", or look for a missing quote before it');
  if (at === scanner.input.end) scanner.fail('the attribute value that starts here is never closed', opening);
  scanner.fail(forbiddenCharacter(byte), at);
}

function entityText(scanner: Scanner, at: number): string {
  const name = readEntityName(scanner, at);
  if (scanner.dtd === undefined) scanner.fail(undeclaredEntity(name), at, undeclaredHint(name));
  return expandInAttribute(scanner.dtd, name, { place: () => scanner.place(at) });
}

/**
 * Finishes the value of an attribute node for which `skipPlainValue` stopped short of the closing quote: it replaces
 * references and white space in place (XML 1.0, section 3.3.3). Returns the offset of the quote.
 */
export function finishValue(scanner: Scanner, node: number, firstStop: number): number {
  const { bytes, tree } = scanner;
  const start = tree.start[node];
  const quote = bytes[start - 1];
  let flags = scanner.found;
  let earlier = '';
  let to = firstStop;
  let at = firstStop;
  for (let byte = bytes[at]; byte !== quote; byte = bytes[at]) {
    let next = at + 1;
    if (byte === Byte.Ampersand) {
      next = readCharacterReference(scanner, at);
      if (next >= 0) {
        to = writeCodePoint(bytes, to, scanner.found);
        flags &= flagsOfCharacter(scanner.found);
      } else {
        earlier += scanner.slice(start, to) + entityText(scanner, at);
        to = start;
        next = bytes.indexOf(Byte.Semicolon, at) + 1;
      }
    } else if (byte === Byte.LineFeed || byte === Byte.Tab || byte === Byte.Return) {
      if (byte === Byte.Return && bytes[next] === Byte.LineFeed && scanner.referenceAt < 0) next++;
      bytes[to++] = Byte.Space;
    } else if (byte === Byte.Less || byte < Byte.Space) {
      failInValue(scanner, start - 1, at);
    } else {
      if (byte === Byte.Greater || byte === Byte.Quote) flags &= ValueFlag.Ascii;
      bytes[to++] = byte;
    }
    at = skipPlainValue(scanner, next);
    flags &= scanner.found;
    to = moveDown(bytes, to, next, at);
  }
  tree.size[node] = to - start;
  tree.extra[node] = flags;
  if (earlier !== '') setValue(scanner, node, earlier + scanner.slice(start, to));
  return at;
}

export function setValue({ tree }: Scanner, node: number, value: string): void {
  tree.start[node] = ~(tree.strings.push(value) - 1);
  tree.size[node] = 0;
  tree.extra[node] = 0;
}

/** Unlike `Tree.value`, this remembers nothing of the heap, whose later bytes may yet be rewritten. */
export function attributeValue({ tree }: Scanner, node: number): string {
  const start = tree.start[node];
  return start < 0 ? tree.strings[~start] : tree.heap.utf8(start, tree.size[node]);
}
