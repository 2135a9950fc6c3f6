import type { NodeSet } from './function-definition.js';
import type { Machine, RunState } from './machine.js';

/** A set of one node is often made anew, so it is known by its node. */
function isSame(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  return Array.isArray(one) && one.length === 1 && Array.isArray(other) && other.length === 1 && one[0] === other[0];
}

/** The last value of an expression, with the values that it depended on. */
export class Memo implements RunState {
  value: unknown = undefined;
  private first: unknown = undefined;
  private second: unknown = undefined;
  private third: unknown = undefined;

  constructor(private readonly machine: Machine) {}

  holds(first: unknown, second: unknown, third: unknown): boolean {
    return (
      this.value !== undefined && isSame(first, this.first) && isSame(second, this.second) && isSame(third, this.third)
    );
  }

  keep(value: unknown, first: unknown, second: unknown, third: unknown): void {
    if (this.value === undefined) this.machine.resetLater(this);
    this.value = value;
    this.first = first;
    this.second = second;
    this.third = third;
  }

  reset(): void {
    this.value = this.first = this.second = this.third = undefined;
  }
}

/** A node-set for each node that has been asked about. */
export class NodeMemo implements RunState {
  private sets: Map<number, NodeSet> | undefined = undefined;

  constructor(private readonly machine: Machine) {}

  get(node: number): NodeSet | undefined {
    return this.sets?.get(node);
  }

  set(node: number, nodes: NodeSet): void {
    if (this.sets === undefined) {
      this.sets = new Map();
      this.machine.resetLater(this);
    }
    this.sets.set(node, nodes);
  }

  reset(): void {
    this.sets = undefined;
  }
}
