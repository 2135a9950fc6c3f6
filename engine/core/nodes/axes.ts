import { Kind, TypeBits } from '../../tree/kind.js';
import { XML_NAMESPACE } from '../../tree/names.js';
import { type Binding, Scope } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import type { NodeSet } from '../machine/function-definition.js';
import { NO_NODES } from './node-sets.js';

/* Where the loops over the axes start and end. A node that does not exist is 0. */

/** An attribute or a namespace node: it has a parent, but is not its child. */
function isAside(tree: Tree, node: number): boolean {
  return (tree.type[node] & TypeBits.KindMask) >= Kind.Attribute;
}

export function siblingsEnd(tree: Tree, node: number): number {
  return isAside(tree, node) ? 0 : tree.end[tree.parent[node]];
}

/** The node itself, if it can have no siblings. */
export function firstSibling(tree: Tree, node: number): number {
  const parent = tree.parent[node];
  return parent === 0 || isAside(tree, node) ? node : parent + 1 + tree.size[parent];
}

export function lastSibling(tree: Tree, node: number): number {
  return isAside(tree, node) ? 0 : lastChild(tree, tree.parent[node]);
}

/** The child that is or holds a descendant. */
function childAbove(tree: Tree, parent: number, descendant: number): number {
  if (descendant <= parent + tree.size[parent]) return 0;
  let child = descendant;
  while (tree.parent[child] !== parent) child = tree.parent[child];
  return child;
}

export function previousSibling(tree: Tree, node: number): number {
  const parent = tree.parent[node];
  return parent === 0 || isAside(tree, node) ? 0 : childAbove(tree, parent, node - 1);
}

export function lastChild(tree: Tree, node: number): number {
  return childAbove(tree, node, tree.end[node] - 1);
}

export function attributesEnd(tree: Tree, node: number): number {
  return (tree.type[node] & TypeBits.KindMask) === Kind.Element ? node + 1 + tree.size[node] : 0;
}

export function followingStart(tree: Tree, node: number, skipsContent: boolean): number {
  if (!isAside(tree, node)) return tree.end[node];
  return skipsContent ? tree.end[tree.parent[node]] : attributesEnd(tree, tree.parent[node]);
}

/** A node in document order that has the same preceding nodes. */
export function standIn(tree: Tree, node: number): number {
  return isAside(tree, node) ? tree.parent[node] : node;
}

/** The first of the siblings from `first` up to `stop` that has a type. */
function siblingOfType({ type, end }: Tree, first: number, stop: number, wanted: number): number {
  for (let node = first; node < stop; node = end[node]) if (type[node] === wanted) return node;
  return 0;
}

export function childOfType(tree: Tree, node: number, wanted: number): number {
  return siblingOfType(tree, node + 1 + tree.size[node], tree.end[node], wanted);
}

/** The next child of `parent` that has the type of this one. */
export function nextOfType(tree: Tree, child: number, parent: number): number {
  return siblingOfType(tree, tree.end[child], tree.end[parent], tree.type[child]);
}

export function attributeOfType(tree: Tree, node: number, wanted: number): number {
  const { type } = tree;
  if ((type[node] & TypeBits.KindMask) !== Kind.Element) return 0;
  for (let attribute = node + tree.size[node]; attribute > node; attribute--) {
    if (type[attribute] === wanted) return attribute;
  }
  return 0;
}

/** The declarations that an element makes itself. */
export function ownDeclarations(tree: Tree, element: number): Binding[] {
  const parent = tree.parent[element];
  return tree.scope(element).declaredSince(tree.kind(parent) === Kind.Element ? tree.scope(parent) : Scope.EMPTY);
}

/** The bindings in force on an element, innermost element first, each element's in the order written. */
function bindingsOutwards(tree: Tree, element: number, keepsEmpty: boolean): Binding[] {
  const inForce = new Map<string, string>();
  for (let holder = element; tree.kind(holder) === Kind.Element; holder = tree.parent[holder]) {
    if (tree.extra[holder] === tree.extra[tree.parent[holder]]) continue;
    for (const [prefix, uri] of new Map(ownDeclarations(tree, holder)))
      if (!inForce.has(prefix)) inForce.set(prefix, uri);
  }
  return [...inForce].filter(([prefix, uri]) => (keepsEmpty || uri !== '') && prefix !== 'xml');
}

/** Their order is left to the processor; this is libxml2's. With `keepsEmpty`, `xmlns=""` gives one too. */
export function namespaceNodes(tree: Tree, element: number, keepsEmpty: boolean): NodeSet {
  if (tree.kind(element) !== Kind.Element) return NO_NODES;
  tree.namespaceNodes ??= new Map();
  let nodes = tree.namespaceNodes.get(element);
  if (nodes === undefined) {
    nodes = [['xml', XML_NAMESPACE], ...bindingsOutwards(tree, element, keepsEmpty).reverse()].map(([prefix, uri]) => {
      const { type, label } = tree.names.name(Kind.Namespace, '', prefix, '');
      return tree.add(type, label, element, ~(tree.strings.push(uri) - 1), 0, 0);
    });
    tree.namespaceNodes.set(element, nodes);
  }
  return nodes;
}
