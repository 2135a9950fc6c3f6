import type { Machine } from '../../core/machine/machine.js';
import { namespaceNodes } from '../../core/nodes/axes.js';
import { Kind } from '../../tree/kind.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import { publicIdKey } from '../../tree/tree.js';
import { raise } from '../../xdm/errors.js';
import { anyUri, type Item, qName } from '../../xdm/items.js';
import { baseUriOfNode } from '../../xdm/nodes/base-uri.js';
import type { CallSite } from '../../xpath3/functions/call-site.js';
import { type BuiltIn, fn, fnAt } from '../../xpath3/functions/definition.js';
import { DOCUMENT_FUNCTIONS } from '../../xpath3/functions/documents/document.js';
import { isAvailable, loadDocument } from '../../xpath3/functions/documents/load.js';
import { provide } from '../../xpath3/runtime/built-in.js';
import { collector } from '../../xpath3/runtime/receiver.js';
import { noteCopy } from './accumulators.js';
import { copyDeclarations } from './construct.js';
import { parseName } from './names.js';
import { PROPERTIES } from './properties.js';
import { transform } from './transform.js';

function systemProperty({ scope }: CallSite, written: string): string {
  const { uri, local } =
    parseName(written, scope) ?? raise('XTDE1390', `"${written}" is not a name, or its prefix is not declared`);
  return uri === XSLT_NAMESPACE && Object.hasOwn(PROPERTIES, local) ? PROPERTIES[local] : '';
}

function entitiesOf({ tree }: CallSite, node: Item | undefined, code: string): ReadonlyMap<string, string> | undefined {
  if (typeof node !== 'number' || tree.kind(tree.root(node)) !== Kind.Root)
    raise(code, 'an unparsed entity belongs to a document, and there is none here');
  return tree.documentOf(node).unparsedEntities;
}

/** A copy of a node within copies of its ancestors, which keep their attributes. */
function snapshot(machine: Machine, node: number): number {
  const { tree } = machine;
  const ancestors: number[] = [];
  for (let above = tree.parent[node]; above !== 0; above = tree.parent[above]) ancestors.unshift(above);
  const out = collector(machine);
  const baseUri = baseUriOfNode(tree, tree.root(node));
  let offset = 0;
  for (const ancestor of ancestors) {
    if (tree.kind(ancestor) === Kind.Root) out.startDocument(baseUri);
    else out.startCopy(ancestor, baseUri);
    for (let attribute = ancestor + 1; attribute <= ancestor + tree.size[ancestor]; attribute++) out.copy(attribute);
    offset += 1 + tree.size[ancestor];
  }
  const isAside = ancestors.length > 0 && tree.kind(node) >= Kind.Attribute;
  if (!isAside) out.copy(node, baseUri);
  for (const ancestor of ancestors.toReversed())
    out[tree.kind(ancestor) === Kind.Root ? 'endDocument' : 'endElement']();
  const next = (out.items[0] as number) + offset;
  if (!isAside) {
    copyDeclarations(tree, node, next);
    noteCopy(machine, node, next);
    return next;
  }
  const element = next - 1 - tree.size[tree.parent[node]];
  noteCopy(machine, tree.parent[node], element);
  if (tree.kind(node) === Kind.Attribute) return element + node - tree.parent[node];
  return namespaceNodes(tree, element, false).find((each) => tree.type[each] === tree.type[node]) as number;
}

/** The functions of XSLT that need nothing of the compiler. */
export const XSLT_FUNCTIONS: readonly BuiltIn[] = [
  ...DOCUMENT_FUNCTIONS,
  fnAt('system-property(xs:string) as xs:string', systemProperty),
  fn('available-system-properties() as xs:QName*', () =>
    Object.keys(PROPERTIES).map((local) => qName('xsl', local, XSLT_NAMESPACE)),
  ),
  fnAt('unparsed-entity-uri(xs:string, item()? = .) as xs:anyURI', (site, name, node) =>
    anyUri(entitiesOf(site, node, 'XTDE1370')?.get(name) ?? ''),
  ),
  fnAt(
    'unparsed-entity-public-id(xs:string, item()? = .) as xs:string',
    (site, name, node) => entitiesOf(site, node, 'XTDE1380')?.get(publicIdKey(name)) ?? '',
  ),
  fnAt(
    'snapshot(item()* = .) as item()*',
    ({ machine }, items: Item[]) => items.map((item) => (typeof item === 'number' ? snapshot(machine, item) : item)),
    { creative: true, keepsItems: true },
  ),
  fnAt(
    'stream-available(xs:string?) as xs:boolean',
    (site, href) => href !== undefined && isAvailable(() => loadDocument(site, href)),
  ),
  fnAt('transform(map(*)) as map(*)', transform, { creative: true }),
];
provide(XSLT_FUNCTIONS);
