import { Kind } from '../../tree/kind.js';
import { XML_NAMESPACE } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';
import type { NodeSet, Value } from '../machine/function-definition.js';
import type { Machine } from '../machine/machine.js';
import { tokensOf } from '../values/strings.js';
import { NO_NODES, stringsOf } from '../values/values.js';
import { attributeOfType } from './axes.js';
import { inDocumentOrder } from './node-sets.js';

/** id() */
export function elementsWithIds(machine: Machine, node: number, value: Value): NodeSet {
  const { tree } = machine;
  const { ids } = tree.documentOf(node);
  if (ids === undefined) return NO_NODES;

  const elements: number[] = [];
  for (const text of stringsOf(machine, value)) {
    for (const id of tokensOf(text)) {
      const element = ids.get(id);
      if (element !== undefined) elements.push(element);
    }
  }
  return inDocumentOrder(tree, elements);
}

/** lang() */
export function hasLanguage(tree: Tree, node: number, wanted: string): boolean {
  const type = tree.names.type(Kind.Attribute, 'lang', XML_NAMESPACE);
  for (let holder = node; holder !== 0; holder = tree.parent[holder]) {
    const attribute = attributeOfType(tree, holder, type);
    if (attribute !== 0) return `${tree.value(attribute)}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
  }
  return false;
}

export function generateId(node: number): string {
  return node === 0 ? '' : `id${node}`;
}

class Serials {
  readonly byNode = new Map<number, number>();
}

/** The number of a node among those that generate-id() has been asked about; 0 for none. */
export function serialOf(machine: Machine, node: number): number {
  if (node === 0) return 0;
  const { byNode } = machine.part(Serials);
  let serial = byNode.get(node);
  if (serial === undefined) {
    serial = byNode.size + 1;
    byNode.set(node, serial);
  }
  return serial;
}

export function unparsedEntityUri({ tree, habits, job }: Machine, node: number, name: string): string {
  return habits.spellUri(tree.documentOf(node).unparsedEntities?.get(name) ?? '', job.source.resource);
}
