import { attributeOfType } from '../../core/nodes/axes.js';
import { Kind } from '../../tree/kind.js';
import { originOf, segmentAt } from '../../tree/location.js';
import { XML_NAMESPACE } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';
import { resolveUri } from '../uris.js';

const resolve = (base: string, reference: string): string => resolveUri(reference, base) ?? reference;

/** dm:base-uri, or '' if the node has none. It grants no rights, since xml:base can say anything. */
export function baseUriOfNode(tree: Tree, node: number): string {
  const kind = tree.kind(node);
  const innermost = kind <= Kind.Element ? node : tree.parent[node];
  if (kind === Kind.Namespace) return '';
  if (innermost === 0) return kind === Kind.Instruction ? tree.documentOf(node).uri : '';
  const xmlBase = tree.names.type(Kind.Attribute, 'base', XML_NAMESPACE);
  const { includedBases, isTemporary } = tree.documentOf(node);
  // A processing instruction may lie in another entity than its parent.
  const entity = kind === Kind.Instruction && !isTemporary ? segmentAt(tree, tree.start[node]) : undefined;
  const origin = entity?.uri ?? originOf(tree, innermost);
  const references: string[] = [];
  // The xml:base of an element does not reach into an external entity.
  for (let holder = innermost; holder !== 0 && originOf(tree, holder) === origin; holder = tree.parent[holder]) {
    const included = includedBases?.get(holder);
    if (included !== undefined) return references.reduceRight(resolve, included);
    const attribute = attributeOfType(tree, holder, xmlBase);
    if (attribute !== 0) references.push(tree.value(attribute).trim());
  }
  return references.reduceRight(resolve, origin);
}
