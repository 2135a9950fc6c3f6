import type { Machine, RunState } from '../../core/machine/machine.js';
import type { Tree } from '../../tree/tree.js';

/** A set of one node is often made anew, so it is known by its node. */
function isSame(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  return Array.isArray(one) && one.length === 1 && Array.isArray(other) && other.length === 1 && one[0] === other[0];
}

/** Among fewer nodes than this, to search again costs less than to remember. */
export const WIDE = 32;
/** A memo's earlier values may be this many times the size of the tree. */
const ROOM = 4;

/** Whether an anchor is a long node-set, or a node that holds many others. A wrong answer costs only time. */
export function isWide(tree: Tree, anchor: unknown): boolean {
  return (typeof anchor === 'number' ? tree.end[anchor] - anchor : Array.isArray(anchor) ? anchor.length : 0) >= WIDE;
}

function lengthOf(value: unknown): number {
  return (value as { length?: number }).length ?? 0;
}

/**
 * The last value of an expression, with the values that it depended on, which are its anchors. Earlier values are kept
 * where the first anchor is wide, so that a walk can leave a large parent for a small one and come back.
 */
export class Memo implements RunState {
  value: unknown = undefined;
  private first: unknown = undefined;
  private second: unknown = undefined;
  private third: unknown = undefined;
  /** By the first anchor. The other anchors are those of the last value. */
  private earlier: Map<unknown, unknown> | undefined = undefined;
  private size = 0;

  constructor(protected readonly machine: Machine) {}

  holds(first: unknown, second: unknown, third: unknown): boolean {
    if (this.value === undefined || !isSame(second, this.second) || !isSame(third, this.third)) return false;
    if (isSame(first, this.first)) return true;
    const value = this.earlier?.get(first);
    if (value !== undefined) this.replace(value, first);
    return value !== undefined;
  }

  keep(value: unknown, first: unknown, second: unknown, third: unknown): void {
    if (this.value === undefined) this.machine.resetLater(this);
    if (!isSame(second, this.second) || !isSame(third, this.third)) this.reset();
    this.replace(value, first);
    this.second = second;
    this.third = third;
  }

  reset(): void {
    this.value = this.first = this.second = this.third = this.earlier = undefined;
  }

  private replace(value: unknown, first: unknown): void {
    const { tree } = this.machine;
    if (isWide(tree, this.first) && !this.earlier?.has(this.first)) {
      if (this.earlier === undefined || this.size > ROOM * tree.count) {
        this.earlier = new Map();
        this.size = 0;
      }
      this.earlier.set(this.first, this.value);
      this.size += 1 + lengthOf(this.first) + lengthOf(this.value);
    }
    this.value = value;
    this.first = first;
  }
}
