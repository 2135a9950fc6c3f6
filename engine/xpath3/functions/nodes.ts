import { hasLanguage } from '../../core/nodes/node-functions.js';
import { inDocumentOrder } from '../../core/nodes/node-sets.js';
import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import { type Atomic, anyUri, qName } from '../../xdm/items.js';
import { baseUriOfNode } from '../../xdm/nodes/base-uri.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fnAt } from './definition.js';
import { pathOf } from './path.js';

/* F&O 3.1, sections 2 and 13. */

const uriOrNone = (uri: string): Atomic | undefined => (uri === '' ? undefined : anyUri(uri));

function nodeName({ tree }: CallSite, node: number): Atomic | undefined {
  const { prefix, local, uri } = tree.name(node);
  return local === '' ? undefined : qName(prefix, local, uri);
}

function documentUri({ tree }: CallSite, node: number): Atomic | undefined {
  if (tree.kind(node) !== Kind.Root) return undefined;
  const { uri, isTemporary } = tree.documentOf(node);
  return isTemporary ? undefined : uriOrNone(uri);
}

const hasChildren = ({ tree }: CallSite, node: number): boolean => tree.end[node] > node + 1 + tree.size[node];

function isAncestor(tree: Tree, ancestor: number, node: number): boolean {
  const inside = tree.kind(node) === Kind.Namespace ? tree.parent[node] : node;
  return inside >= ancestor && inside < tree.end[ancestor];
}

/** In document order, a node that has descendants in the list is followed at once by one of them. */
function innermost({ tree }: CallSite, nodes: readonly number[]): number[] {
  const sorted = inDocumentOrder(tree, nodes.slice());
  return sorted.filter((node, index) => index + 1 === sorted.length || !isAncestor(tree, node, sorted[index + 1]));
}

function outermost({ tree }: CallSite, nodes: readonly number[]): number[] {
  const kept: number[] = [];
  for (const node of inDocumentOrder(tree, nodes.slice())) {
    if (kept.length === 0 || !isAncestor(tree, kept[kept.length - 1], node)) kept.push(node);
  }
  return kept;
}

const SELECTS = { keepsItems: true, ordered: true };

export const NODE_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('name(node()? = .) as xs:string', ({ tree }, node) => tree.name(node).text),
  fnAt('local-name(node()? = .) as xs:string', ({ tree }, node) => tree.name(node).local),
  fnAt('namespace-uri(node()? = .) as xs:anyURI', ({ tree }, node) => anyUri(tree.name(node).uri)),
  fnAt('node-name(node()? = .) as xs:QName?', nodeName),
  fnAt('nilled(node()? = .) as xs:boolean?', ({ tree }, node) =>
    tree.kind(node) === Kind.Element ? false : undefined,
  ),
  fnAt('base-uri(node()? = .) as xs:anyURI?', ({ tree }, node) => uriOrNone(node ? baseUriOfNode(tree, node) : '')),
  fnAt('document-uri(node()? = .) as xs:anyURI?', documentUri),
  fnAt('root(node()? = .) as node()?', ({ tree }, node) => node && tree.root(node)),
  fnAt('path(node()? = .) as xs:string?', ({ machine }, node) => (node ? pathOf(machine, node) : undefined)),
  fnAt('has-children(node()? = .) as xs:boolean', hasChildren),
  fnAt('innermost(node()*) as node()*', innermost, SELECTS),
  fnAt('outermost(node()*) as node()*', outermost, SELECTS),
  fnAt('lang(xs:string?, node() = .) as xs:boolean', ({ tree }, wanted, node) => hasLanguage(tree, node, wanted ?? '')),
];
