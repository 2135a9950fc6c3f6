import { Kind } from '../../tree/kind.js';
import type { Machine, RunState } from '../machine/machine.js';
import { firstSibling, standIn } from '../nodes/axes.js';
import { countUpTo } from '../nodes/node-sets.js';

type Matcher = (node: number) => boolean;

/** When a node is at most this far from its parent, counting its siblings again is cheaper than remembering them. */
const NEAR = 64;
/** Stands for the `from` pattern where a type is expected. */
const FROM = -1;

/** Nodes in document order. They are mostly asked about in that order too, which then takes no search. */
class Tally {
  readonly nodes: number[] = [];
  private last = 0;

  /** How many are at most this one. */
  upTo(node: number): number {
    const { nodes } = this;
    let count = this.last;
    if (count < nodes.length && nodes[count] <= node) count++;
    const fits = (count === 0 || nodes[count - 1] <= node) && (count === nodes.length || nodes[count] > node);
    this.last = fits ? count : countUpTo(nodes, node);
    return this.last;
  }
}

/** The counting of one xsl:number (XSLT 1.0, section 7.7). Without a `count` pattern, it counts the node's own type. */
export class Counter implements RunState {
  /** The matching nodes, by the type that is counted and then by parent or root. */
  private lists: Map<number, Map<number, Tally>> | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    /** The patterns match the same nodes every time. */
    private readonly stable: boolean,
  ) {}

  /** level="single" and level="multiple". */
  ancestors(node: number, count: Matcher | undefined, from: Matcher | undefined, multiple: boolean): number[] {
    const { tree } = this.machine;
    const type = tree.type[node];
    const numbers: number[] = [];
    for (let ancestor = node; ancestor !== 0; ancestor = tree.parent[ancestor]) {
      if (from?.(ancestor) && (ancestor !== node || this.machine.habits.numberFromSelf)) break;
      if (count === undefined ? tree.type[ancestor] !== type : !count(ancestor)) continue;
      numbers.push(this.amongSiblings(ancestor, count));
      if (!multiple) break;
    }
    return numbers.reverse();
  }

  /** level="any". The last node that matches `from` is counted too, as XSLT 2.0 makes clear. */
  any(node: number, count: Matcher | undefined, from: Matcher | undefined): number[] {
    const { tree } = this.machine;
    const type = tree.type[node];
    const matches = count ?? ((candidate: number): boolean => tree.type[candidate] === type);
    const last = standIn(tree, node);
    const root = tree.root(node);
    let total = last !== node && matches(node) ? 1 : 0;
    if (last !== node && from?.(node)) return [total];
    if (!this.stable) {
      for (let candidate = last; candidate >= root; candidate--) {
        if (tree.kind(candidate) === Kind.Attribute) continue;
        if (matches(candidate)) total++;
        if (from?.(candidate)) break;
      }
      return [total];
    }
    const counted = this.list(count === undefined ? type : 0, root, matches, false);
    const starts = from && this.list(FROM, root, from, false);
    const passed = starts?.upTo(last) ?? 0;
    const before = starts === undefined || passed === 0 ? 0 : countUpTo(counted.nodes, starts.nodes[passed - 1] - 1);
    return [total + counted.upTo(last) - before];
  }

  reset(): void {
    this.lists = undefined;
  }

  private amongSiblings(node: number, count: Matcher | undefined): number {
    const { tree } = this.machine;
    const type = tree.type[node];
    const first = firstSibling(tree, node);
    if (this.stable && node - first > NEAR) {
      const matches = count ?? ((sibling: number): boolean => tree.type[sibling] === type);
      return this.list(count === undefined ? type : 0, tree.parent[node], matches, true).upTo(node);
    }
    let number = 1;
    for (let sibling = first; sibling < node; sibling = tree.end[sibling]) {
      if (count === undefined ? tree.type[sibling] === type : count(sibling)) number++;
    }
    return number;
  }

  /** The children of a node that match, or else the node and its descendants. */
  private list(type: number, top: number, matches: Matcher, children: boolean): Tally {
    const { tree } = this.machine;
    if (this.lists === undefined) {
      this.lists = new Map();
      this.machine.resetLater(this);
    }
    const ofType = this.lists.get(type) ?? new Map<number, Tally>();
    let list = ofType.get(top);
    if (list === undefined) {
      list = new Tally();
      const end = tree.end[top];
      for (let node = children ? top + 1 : top; node < end; node = children ? tree.end[node] : node + 1) {
        if (tree.kind(node) !== Kind.Attribute && matches(node)) list.nodes.push(node);
      }
      this.lists.set(type, ofType.set(top, list));
    }
    return list;
  }
}
