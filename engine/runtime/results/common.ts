import type { NodeSet, ResultFragment, Value } from '../../core/machine/function-definition.js';
import type { Machine } from '../../core/machine/machine.js';
import { isNodes, stringOf } from '../../core/values/conversions.js';
import { Kind } from '../../tree/kind.js';
import { nodesOrRoot } from '../values/values.js';
import { Fragment, StoredExpression } from './fragment.js';

/** exsl:node-set(). Any other value becomes a text node. */
export function toNodeSet(machine: Machine, value: Value): NodeSet {
  if (typeof value === 'object') return nodesOrRoot(value);
  const { tree } = machine;
  const text = stringOf(machine, value);
  const root = new Fragment(machine, text).root();
  if (text !== '') return [root + 1];
  tree.add(Kind.Text, 0, root, ~(tree.strings.push('') - 1), 0, 0);
  tree.end[root] = tree.count;
  return [root + 1];
}

/** exsl:object-type(). */
export function objectType(value: string | number | boolean | NodeSet | ResultFragment): string {
  if (typeof value !== 'object') return typeof value;
  return isNodes(value) ? 'node-set' : value instanceof StoredExpression ? 'external' : 'RTF';
}
