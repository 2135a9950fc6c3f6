import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import type { NodeSet } from '../machine/function-definition.js';

export const NO_NODES: NodeSet = [0].slice(1);

export function firstNode(nodes: NodeSet): number {
  return nodes.length === 0 ? 0 : nodes[0];
}

export function lastNode(nodes: NodeSet): number {
  return nodes.length === 0 ? 0 : nodes[nodes.length - 1];
}

/** Namespace nodes come right after their element, wherever they are stored. */
function placeInOrder(tree: Tree, node: number): number {
  return tree.kind(node) === Kind.Namespace ? tree.parent[node] + 0.5 : node;
}

export function compareOrder(tree: Tree, left: number, right: number): number {
  return placeInOrder(tree, left) - placeInOrder(tree, right) || left - right;
}

/** Without a namespace node among them, the order of some nodes is that of their numbers. */
export function hasNamespaceNode(tree: Tree, nodes: NodeSet): boolean {
  if (tree.namespaceNodes === undefined) return false;
  for (let index = 0; index < nodes.length; index++) if (tree.kind(nodes[index]) === Kind.Namespace) return true;
  return false;
}

const SHORT_LIST = 12;

function insertionSort(nodes: number[]): void {
  for (let index = 1; index < nodes.length; index++) {
    const node = nodes[index];
    let slot = index;
    for (; slot > 0 && nodes[slot - 1] > node; slot--) nodes[slot] = nodes[slot - 1];
    nodes[slot] = node;
  }
}

function withoutRepeats(sorted: ArrayLike<number>, into: number[]): number[] {
  let count = 0;
  for (let index = 0, previous = 0; index < sorted.length; index++) {
    if (sorted[index] === previous) continue;
    previous = sorted[index];
    into[count++] = previous;
  }
  if (count < into.length) into.length = count;
  return into;
}

/** Sorts nodes in place, and drops repeats. */
export function inDocumentOrder(tree: Tree, nodes: number[]): number[] {
  const { length } = nodes;
  if (length < 2) return nodes;
  if (hasNamespaceNode(tree, nodes)) {
    nodes.sort((left, right) => compareOrder(tree, left, right));
    return withoutRepeats(nodes, nodes);
  }
  let run = 1;
  while (run < length && nodes[run - 1] < nodes[run]) run++;
  if (run === length) return nodes;
  for (run = 1; run < length && nodes[run - 1] > nodes[run]; ) run++;
  if (run === length) return nodes.reverse();
  if (length > SHORT_LIST) return withoutRepeats(new Int32Array(nodes).sort(), nodes);
  insertionSort(nodes);
  return withoutRepeats(nodes, nodes);
}

/** Adds a node to a list that may hold repeats, and keeps the list from outgrowing the tree. */
export function gather(tree: Tree, nodes: number[], node: number): void {
  if (nodes.push(node) > 2 * tree.count) inDocumentOrder(tree, nodes);
}

export function union(tree: Tree, left: NodeSet, right: NodeSet): NodeSet {
  if (left.length === 0) return right;
  if (right.length === 0) return left;
  if (hasNamespaceNode(tree, left) || hasNamespaceNode(tree, right)) return inDocumentOrder(tree, left.concat(right));
  const merged: number[] = [];
  let leftIndex = 0;
  let rightIndex = 0;
  while (leftIndex < left.length && rightIndex < right.length) {
    const fromLeft = left[leftIndex];
    const fromRight = right[rightIndex];
    merged.push(Math.min(fromLeft, fromRight));
    if (fromLeft <= fromRight) leftIndex++;
    if (fromRight <= fromLeft) rightIndex++;
  }
  while (leftIndex < left.length) merged.push(left[leftIndex++]);
  while (rightIndex < right.length) merged.push(right[rightIndex++]);
  return merged;
}

/** The union of node-sets, with the documents in the order in which they are met. It is not in document order. */
export function unionByDocument(tree: Tree, operands: readonly NodeSet[]): NodeSet {
  const merged = operands.reduce((all, next) => union(tree, all, next));
  if (merged.length < 2 || tree.root(firstNode(merged)) === tree.root(lastNode(merged))) return merged;
  const byRoot = new Map<number, number[]>();
  for (const node of operands.flat()) byRoot.set(tree.root(node), []);
  for (const node of merged) byRoot.get(tree.root(node))?.push(node);
  return [...byRoot.values()].flat();
}

/** How many of some ascending numbers, such as nodes, are at most this one, or if `strictly` are below it. */
export function countUpTo(nodes: NodeSet, node: number, strictly = false): number {
  let low = 0;
  for (let high = nodes.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (strictly ? nodes[middle] < node : nodes[middle] <= node) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function includesNode(tree: Tree, nodes: NodeSet, node: number): boolean {
  const isPlain = tree.namespaceNodes === undefined;
  for (let low = 0, high = nodes.length; low < high; ) {
    const middle = (low + high) >> 1;
    const order = isPlain ? nodes[middle] - node : compareOrder(tree, nodes[middle], node);
    if (order === 0) return true;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return false;
}

/** Some nodes in document order, as a list for each parent. */
export function byParent(tree: Tree, nodes: NodeSet): NodeSet[] {
  const lists = new Map<number, number[]>();
  for (const node of nodes) append(lists, tree.parent[node], node);
  return [...lists.values()];
}

/** Adds an item to the list of a number, unless that is NaN. */
export function append<Item>(lists: Map<number, Item[]>, number: number, item: Item): void {
  const list = lists.get(number);
  if (list !== undefined) list.push(item);
  else if (!Number.isNaN(number)) lists.set(number, [item]);
}

/** The size of a union. Stylesheets ask for it to see whether one node is among many. */
export function unionSize(tree: Tree, left: NodeSet, right: NodeSet): number {
  if (left.length > right.length) return unionSize(tree, right, left);
  if (left.length !== 1) return union(tree, left, right).length;
  return right.length + (includesNode(tree, right, left[0]) ? 0 : 1);
}

/** The union of what `find` gives for each item. */
export function unionOver<Item>(tree: Tree, items: readonly Item[], find: (item: Item) => NodeSet): NodeSet {
  if (items.length === 1) return find(items[0]);
  const found: number[] = [];
  for (const nodes of new Set(items.map(find))) for (const node of nodes) found.push(node);
  return inDocumentOrder(tree, found);
}
