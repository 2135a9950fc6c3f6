import { Byte } from '../../base/bytes.js';
import { ValueFlag } from '../../tree/kind.js';
import { Memory, Result, Table } from './layout.js';
import {
  above,
  add,
  advance,
  and,
  below,
  byteAt,
  choose,
  highBits,
  is,
  isNot,
  locals,
  lowestBit,
  multiply,
  not,
  or,
  pairAt,
  putByte,
  putVector,
  putWord,
  set,
  shiftLeft,
  shiftRight,
  spelt,
  stopsIn,
  subtract,
  value,
  vectorAt,
  wordAt,
} from './phrases.js';

/** Reads `&name;` at `$next` into `$code`. */
function predefined(name: string, character: string): string {
  const text = `&${name};`;
  const matches = and(
    is(wordAt('$next'), spelt(text.slice(0, 4))),
    is(pairAt('$next', text.length - 2), spelt(text.slice(-2))),
  );
  return `(if ${matches} (then ${set('$code', spelt(character))} ${advance('$next', text.length)} (br $reference)))`;
}

const refuseIf = (condition: string) => `(if ${condition} (then (return (i32.const 0))))`;

/** Reads `&#...;` at `$next` into `$code`. Control characters and those beyond U+D7FF are left to the general parser. */
const numericReference = () => `
  ${refuseIf(isNot(byteAt('$next', 1), Byte.Hash))}
  ${set('$radix', choose(is(byteAt('$next', 2), spelt('x')), 16, 10))}
  ${advance('$next', choose(is('$radix', 16), 3, 2))}
  ${set('$code', 0)}
  (loop $digits
    ${set('$digit', subtract(byteAt('$next'), spelt('0')))}
    (if ${above('$digit', 9)} (then
      ${set('$digit', subtract(or(byteAt('$next'), 0x20), spelt('a')))}
      ${set('$digit', choose(below('$digit', 6), add('$digit', 10), 16))}))
    ${set('$code', add(multiply('$code', '$radix'), '$digit'))}
    ${refuseIf(or(not(below('$digit', '$radix')), above('$code', 0xd7ff)))}
    ${advance('$next', 1)}
    (br_if $digits ${isNot(byteAt('$next'), Byte.Semicolon)}))
  ${advance('$next', 1)}
  ${refuseIf(and(below('$code', Byte.Space), isNot('$code', Byte.LineFeed)))}`;

const emit = (byte: string) => `${putByte('$to', 0, byte)} ${advance('$to', 1)}`;
const keepOnly = (flags: number) => set('$flags', and('$flags', flags));

/**
 * `$rewrite(start, terminator)` replaces the references and line ends in text or in an attribute's value, in place. It
 * returns the offset of the terminator, `<` or a quote, or 0 if it has met something that it does not handle.
 */
export const rewriteFunction = () => `
(func $rewrite (param $start i32) (param $terminator i32) (result i32)
  ${locals('i32', '$next $to $flags $isText $passed $code $radix $digit')} ${locals('v128', '$vector')}
  ${set('$next', '$start')}
  ${set('$to', Memory.Scratch)}
  ${set('$flags', ValueFlag.Ascii | ValueFlag.Plain)}
  ${set('$isText', is('$terminator', Byte.Less))}
  (block $done (loop $more
    ${set('$vector', vectorAt('$next'))}
    ${putVector('$to', 0, '$vector')}
    ${set('$passed', lowestBit(or(stopsIn(choose('$isText', Table.Text, Table.Value)), 1 << 16)))}
    (if ${and(highBits('$vector'), subtract(shiftLeft(1, '$passed'), 1))} (then ${keepOnly(ValueFlag.Plain)}))
    (if ${is('$passed', 16)} (then ${advance('$next', 16)} ${advance('$to', 16)} (br $more)))
    ${advance('$next', '$passed')}
    ${advance('$to', '$passed')}
    ${set('$code', byteAt('$next'))}
    (br_if $done ${is('$code', '$terminator')})

    (if ${is('$code', Byte.Ampersand)} (then
      (block $reference
        ${predefined('lt', '<')} ${predefined('gt', '>')} ${predefined('amp', '&')}
        ${predefined('quot', '"')} ${predefined('apos', "'")}
        ${numericReference()})
      (if ${above('$code', 0x7f)} (then
        ${keepOnly(ValueFlag.Plain)}
        (if ${above('$code', 0x7ff)}
          (then ${emit(or(0xe0, shiftRight('$code', 12)))} ${emit(or(0x80, and(shiftRight('$code', 6), 0x3f)))})
          (else ${emit(or(0xc0, shiftRight('$code', 6)))}))
        ${set('$code', or(0x80, and('$code', 0x3f)))}))
      (if ${below('$code', Byte.Greater + 1)} (then ${keepOnly(ValueFlag.Ascii)}))
      ${emit('$code')}
      (br $more)))

    ${advance('$next', 1)}
    (if ${below('$code', Byte.Space)}
      (then
        ${refuseIf(and(isNot('$code', Byte.Return), above(subtract('$code', Byte.Tab), 1)))}
        (br_if $more ${and(is('$code', Byte.Return), is(byteAt('$next'), Byte.LineFeed))})
        ${set('$code', choose('$isText', Byte.LineFeed, Byte.Space))})
      (else
        ${refuseIf(is('$code', Byte.Less))}
        (if ${and('$isText', above(subtract('$next', '$start'), 2))}
          (then ${refuseIf(is(pairAt(subtract('$next', 3)), spelt(']]')))}))
        (if ${isNot('$code', Byte.Apostrophe)} (then ${keepOnly(ValueFlag.Ascii)}))))
    ${emit('$code')}
    (br $more)))

  ${putWord(0, Result.Size, subtract('$to', Memory.Scratch))}
  ${putWord(0, Result.Flags, '$flags')}
  ${putWord(0, Result.IsRewritten, 1)}
  (memory.copy ${value('$start')} ${value(Memory.Scratch)} ${wordAt(Result.Size)})
  ${value('$next')})`;
