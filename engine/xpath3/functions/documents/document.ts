/** document() (XSLT 3.0, section 20.1). */
import { askForAll, type Origin } from '../../../core/documents/document-root.js';
import { unionOver } from '../../../core/nodes/node-sets.js';
import { originOf } from '../../../tree/location.js';
import { atomizeAll } from '../../../xdm/atomize.js';
import { stringOf } from '../../../xdm/canonical.js';
import { raise } from '../../../xdm/errors.js';
import type { Item } from '../../../xdm/items.js';
import { baseUriOfNode } from '../../../xdm/nodes/base-uri.js';
import { isAbsoluteUri } from '../../../xdm/uris.js';
import type { CallSite } from '../call-site.js';
import { type BuiltIn, fnAt } from '../definition.js';
import { nodeAt } from './load.js';

/** In version 1.0, an address or a base that comes from a node leads only where that node's document may read. */
function originFor({ tree, data }: CallSite, item: Item, baseNode: number): Origin {
  const nodes = [baseNode, item].filter((node) => typeof node === 'number' && node !== 0) as number[];
  const suppliers = nodes
    .filter((node) => data.isVersion1 && !tree.documentOf(node).isTemporary)
    .map((node) => originOf(tree, node));
  const base = nodes.length === 0 ? data.baseUri : baseUriOfNode(tree, nodes[0]);
  return { base, referrers: [data.moduleUri, ...suppliers] };
}

function document(site: CallSite, items: readonly Item[], baseNode = 0): readonly number[] {
  const { tree } = site;
  const questions = items.flatMap((item) => atomizeAll(tree, item).map((value) => ({ item, href: stringOf(value) })));
  const nodes = askForAll(questions, ({ item, href }) => {
    const origin = originFor(site, item, baseNode);
    const holder = baseNode || (typeof item === 'number' ? item : 0);
    if (origin.base === '' && holder !== 0 && tree.documentOf(holder).isTemporary && !isAbsoluteUri(href)) {
      raise('XTDE1162', `document() has no base URI to resolve "${href}" against`);
    }
    return nodeAt(site, href, origin);
  });
  return unionOver(tree, nodes, (node) => (node === 0 ? [] : [node]));
}

export const DOCUMENT_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('document(item()*) as node()*', document, { ordered: true }),
  fnAt('document(item()*, node()) as node()*', document, { ordered: true }),
];
