import type { NodeSet, Value } from '../../core/machine/function-definition.js';
import type { Machine } from '../../core/machine/machine.js';
import { inDocumentOrder, NO_NODES } from '../../core/nodes/node-sets.js';
import { tokensOf } from '../../core/values/strings.js';
import { stringsOf } from '../values/values.js';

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
  return habits.displayUri(tree.documentOf(node).unparsedEntities?.get(name) ?? '', job.source.resource);
}
