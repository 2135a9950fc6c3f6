import { hasNamespaceNode, includesNode, inDocumentOrder } from '../../core/nodes/node-sets.js';
import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import { raise } from '../../xdm/errors.js';
import type { Item } from '../../xdm/items.js';

type Nodes = readonly number[];

/** `/` */
export function documentRoot(tree: Tree, node: number): number {
  const root = tree.root(node);
  if (tree.type[root] === Kind.Root) return root;
  raise(
    'XPDY0050',
    'a path starts with "/", but the context node is in no document',
    'start it at root(), or at a variable',
  );
}

export const followingEnd = (tree: Tree, node: number): number =>
  tree.parent[node] === 0 ? 0 : tree.end[tree.root(node)];

/** The list is left as it is. */
export function sortedNodes(tree: Tree, nodes: Nodes): Nodes {
  let run = hasNamespaceNode(tree, nodes) ? 0 : 1;
  while (run > 0 && run < nodes.length && nodes[run - 1] < nodes[run]) run++;
  return run >= nodes.length ? nodes : inDocumentOrder(tree, nodes.slice());
}

/** The result of a path whose last step may give nodes or values. It may reuse the list. */
export function pathResult(tree: Tree, items: readonly Item[]): readonly Item[] {
  let nodes = 0;
  for (const item of items) if (typeof item === 'number') nodes++;
  if (nodes === 0) return items;
  return nodes === items.length
    ? sortedNodes(tree, items as Nodes)
    : raise('XPTY0018', 'a path ends in both nodes and other items');
}

export const intersect = (tree: Tree, left: Nodes, right: Nodes): Nodes =>
  left.length > right.length ? intersect(tree, right, left) : left.filter((node) => includesNode(tree, right, node));

export const except = (tree: Tree, left: Nodes, right: Nodes): Nodes =>
  right.length === 0 ? left : left.filter((node) => !includesNode(tree, right, node));
