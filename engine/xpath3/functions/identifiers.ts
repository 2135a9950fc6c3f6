import { isNCName } from '../../base/characters.js';
import type { Machine } from '../../core/machine/machine.js';
import { generateId } from '../../core/nodes/node-functions.js';
import { inDocumentOrder } from '../../core/nodes/node-sets.js';
import { normalizeSpace, tokensOf } from '../../core/values/strings.js';
import { Kind } from '../../tree/kind.js';
import type { DocumentInfo, Tree } from '../../tree/tree.js';
import { raise } from '../../xdm/errors.js';
import { type AtomicValue, textOf } from '../../xdm/items.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fnAt } from './definition.js';

/* F&O 3.1, section 14.5. */

function documentAround(tree: Tree, node: number): DocumentInfo {
  const document = tree.documentOf(node);
  if (tree.kind(document.root) === Kind.Root) return document;
  raise('FODC0001', 'IDs can be looked up only in a tree whose root is a document');
}

function elementsWithIds({ tree }: CallSite, values: readonly AtomicValue[], node: number): number[] {
  const { ids } = documentAround(tree, node);
  const tokens = values.flatMap((value) => tokensOf(textOf(value))).filter(isNCName);
  return inDocumentOrder(
    tree,
    tokens.flatMap((id) => ids?.get(id) ?? []),
  );
}

/** For each document, the attributes that refer to each ID. */
class References {
  private readonly byDocument = new WeakMap<DocumentInfo, Map<string, number[]>>();

  constructor(private readonly machine: Machine) {}

  in(document: DocumentInfo): ReadonlyMap<string, number[]> {
    const references = this.byDocument.get(document) ?? this.find(document);
    this.byDocument.set(document, references);
    return references;
  }

  private find({ root, attributeRules }: DocumentInfo): Map<string, number[]> {
    const { tree } = this.machine;
    const references = new Map<string, number[]>();
    for (let node = root; attributeRules !== undefined && node < tree.end[root]; node++) {
      if (tree.kind(node) !== Kind.Attribute) continue;
      const rule = attributeRules.get(tree.name(tree.parent[node]).text)?.get(tree.name(node).text);
      for (const id of rule?.type.startsWith('IDREF') ? tokensOf(tree.value(node)).filter(isNCName) : []) {
        if (!references.get(id)?.push(node)) references.set(id, [node]);
      }
    }
    return references;
  }
}

function referencesTo({ tree, machine }: CallSite, values: readonly AtomicValue[], node: number): number[] {
  const references = machine.part(References).in(documentAround(tree, node));
  return inDocumentOrder(
    tree,
    values.flatMap((value) => references.get(normalizeSpace(textOf(value))) ?? []),
  );
}

/** The numbers of a freed tree's nodes are used again, so such a node is named by its tree and its place there. */
function identifierOf(tree: Tree, node: number): string {
  if (node === 0) return '';
  const parent = tree.parent[node];
  if (parent !== 0 && tree.kind(node) === Kind.Namespace) {
    return `${identifierOf(tree, parent)}x${tree.namespaceNodes?.get(parent)?.indexOf(node)}`;
  }
  const { made, root } = tree.documentOf(node);
  return made === undefined ? generateId(node) : `t${made.serial}n${node - root}`;
}

export const IDENTIFIER_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('id(xs:string*, node() = .) as element()*', elementsWithIds, { ordered: true }),
  // The two differ only for elements that a schema has given the type xs:ID.
  fnAt('element-with-id(xs:string*, node() = .) as element()*', elementsWithIds, { ordered: true }),
  fnAt('idref(xs:string*, node() = .) as node()*', referencesTo, { ordered: true }),
  fnAt('generate-id(node()? = .) as xs:string', ({ tree }, node) => identifierOf(tree, node)),
];
