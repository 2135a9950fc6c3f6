import type { Machine } from '../../core/machine/machine.js';
import { isCatchable } from '../../xdm/errors.js';
import { Atomic, type Sequence } from '../../xdm/items.js';
import { Builder } from '../../xdm/nodes/builder.js';
import { isList } from '../../xdm/sequences.js';

/*
 * Temporary trees are freed as a stack is. A loop or a function notes where the tree ends, and afterwards cuts it back
 * to that mark, unless its result holds a later node. Values never change, so nothing older can refer to one.
 */

/** A longer sequence is not searched for nodes, and is taken to hold some. */
const LONGEST_SEARCHED = 64;

function mayHold(value: Sequence | undefined, mark: number): boolean {
  if (typeof value !== 'object') return typeof value === 'number' && value >= mark;
  if (isList(value)) return value.length > LONGEST_SEARCHED || value.some((item) => mayHold(item, mark));
  return !(value instanceof Atomic);
}

/** Frees the trees from `mark` on, unless `kept` holds a node of one. It stops at whatever must last for the run. */
export function release({ tree }: Machine, mark: number, kept?: Sequence): void {
  if (mayHold(kept, mark)) return;
  const { documents } = tree;
  let first = documents.length;
  for (let end = tree.count; ; first--) {
    const { root, made } = documents[first - 1];
    if (made === undefined || made.isKept || root < mark || tree.end[root] !== end) break;
    end = root;
  }
  if (first === documents.length) return;
  const { root, made } = documents[first];
  tree.count = root;
  while (tree.strings.length > (made?.strings as number)) tree.strings.pop();
  while (tree.scopes.length > (made?.scopes as number)) tree.scopes.pop();
  while (documents.length > first) documents.pop();
}

/** Keeps all the trees that there are now until the run ends, since a value that outlasts its caller may hold them. */
export function keepTrees({ tree }: Machine): void {
  const { made } = tree.documents[tree.documents.length - 1];
  if (made !== undefined) made.isKept = true;
}

export const builderMark = (machine: Machine): number => machine.part(Builder).mark;

/** Goes on after an error, if XSLT may. `at` is the instruction that was running, and `mark` is the builder's. */
export function recover(machine: Machine, error: unknown, at: number, mark: number | undefined): void {
  if (!isCatchable(error)) throw error;
  machine.trace(error, at);
  if (mark !== undefined) machine.part(Builder).abandon(mark);
}

export function rethrow(error: unknown): never {
  throw error;
}
