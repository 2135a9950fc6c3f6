import type { Kind } from '../../tree/kind.js';
import { Memory, Slot, Table } from './layout.js';
import {
  add,
  and,
  below,
  byteAt,
  equalBytes,
  highBits,
  is,
  locals,
  lowestBit,
  multiply,
  or,
  putVector,
  putWord,
  set,
  shiftLeft,
  shiftRight,
  stopsIn,
  subtract,
  value,
  vectorAt,
  wordAt,
  xor,
} from './phrases.js';

/** The longest name that the kernel reads, in bytes. */
const LONGEST_NAME = 31;

const both = (low: string, high: string) => or(low, shiftLeft(high, 16));

/** A bit for each of the 32 bytes at two addresses that differs. */
function differences(left: string, right: string): string {
  const half = (offset: number) => highBits(equalBytes(vectorAt(left, offset), vectorAt(right, offset)));
  return xor(both(half(0), half(16)), -1);
}

/** Whether the bytes at two addresses agree for `$length` bytes. */
export const sameName = (left: string, right: string) =>
  below(subtract('$length', 1), lowestBit(differences(left, right)));

/** The word at `offset` in the name at `$next`, with zeros beyond its end. */
const paddedWord = (offset: number) =>
  and(wordAt('$next', offset), wordAt(subtract(32, '$length'), Table.Masks + offset));

const holdsName = () =>
  and(
    and(is(wordAt('$slot', Slot.Stamp), '$stamp'), is(wordAt('$slot', Slot.Length), '$length')),
    sameName('$slot', '$next'),
  );

/** A name ends at a space, a control character, `/`, `=` or `>`; the host refuses any that is not valid. */
export const findFunction = () => `
(func $find (param $next i32) (param $stamp i32) (result i32)
  ${locals('i32', '$length $slot $first')} ${locals('v128', '$vector')}
  ${set('$vector', vectorAt('$next'))}
  ${set('$length', stopsIn(Table.Name))}
  ${set('$vector', vectorAt('$next', 16))}
  ${set('$length', lowestBit(both('$length', stopsIn(Table.Name))))}
  (if ${below(LONGEST_NAME - 1, subtract('$length', 1))} (then (return (i32.const 0))))
  ;; The end of the window may have cut it short.
  (if (i32.eqz ${byteAt(add('$next', '$length'))}) (then (return (i32.const 0))))
  ${set('$first', add(multiply(paddedWord(0), 31), paddedWord(4)))}
  ${set('$first', multiply(add(add(multiply('$first', 31), paddedWord(8)), add('$length', and('$stamp', 7))), 0x9e3779b1))}
  ${set('$first', add(Memory.Slots, multiply(shiftRight('$first', Math.clz32(Slot.Count - 1)), Slot.Size)))}
  ${set('$slot', '$first')}
  (if ${holdsName()} (then (return ${value('$slot')})))
  ${set('$slot', xor('$first', Slot.Size))}
  (if ${holdsName()} (then (return ${value('$slot')})))
  (if ${below(7, xor(wordAt('$first', Slot.Stamp), '$stamp'))} (then ${set('$slot', '$first')}))
  ${putVector('$slot', 0, vectorAt('$next'))}
  ${putVector('$slot', 16, vectorAt('$next', 16))}
  ${putWord('$slot', Slot.Stamp, '$stamp')}
  ${putWord('$slot', Slot.Length, '$length')}
  (call $describe ${value('$slot')} ${value('$next')})
  ${value('$slot')})`;

/**
 * Finds the `$slot` and `$length` of the name at `$next`, or leaves by `$stop`. It first tries the name that followed
 * the slot `previous` last time, with the byte after it: the processor can run ahead on that guess.
 */
export const findName = (kind: Kind, previous: string, guess: Slot) => `
  ${set('$slot', add(wordAt(previous, guess), Memory.Slots))}
  ${set('$length', wordAt('$slot', Slot.Length))}
  (block $found
    (if ${below('$length', lowestBit(differences('$slot', '$next')))}
      (then (br_if $found ${is(wordAt('$slot', Slot.Stamp), add('$epoch', kind))})))
    ${set('$slot', `(call $find ${value('$next')} ${add('$epoch', kind)})`)}
    (br_if $stop (i32.eqz ${value('$slot')}))
    ${set('$length', wordAt('$slot', Slot.Length))}
    ${putWord(previous, guess, subtract('$slot', Memory.Slots))})
  ${set(previous, '$slot')}`;
