import type { CallContext, NodeSet } from '../core/machine/function-definition.js';
import type { ExtensionModule } from './module.js';

/** Tests for membership. Namespace nodes stand outside numeric order, so a merge by number would not do. */
function memberOf(nodes: NodeSet): (node: number) => boolean {
  if (nodes.length <= 8) return (node) => nodes.includes(node);
  const members = new Set(nodes);
  return (node) => members.has(node);
}

/** EXSLT sets. */
export const sets = (): ExtensionModule => ({
  difference: {
    parameters: ['nodes', 'nodes'],
    returns: 'nodes',
    pure: true,
    call(_: CallContext, nodes: NodeSet, others: NodeSet): NodeSet {
      const isOther = memberOf(others);
      return nodes.filter((node) => !isOther(node));
    },
  },
  intersection: {
    parameters: ['nodes', 'nodes'],
    returns: 'nodes',
    pure: true,
    call: (_: CallContext, first: NodeSet, second: NodeSet): NodeSet =>
      first.length < second.length ? second.filter(memberOf(first)) : first.filter(memberOf(second)),
  },
  'has-same-node': {
    parameters: ['nodes', 'nodes'],
    returns: 'boolean',
    pure: true,
    call: (_: CallContext, first: NodeSet, second: NodeSet): boolean =>
      first.length < second.length ? second.some(memberOf(first)) : first.some(memberOf(second)),
  },
  distinct: {
    parameters: ['nodes'],
    returns: 'nodes',
    pure: true,
    call({ tree }: CallContext, nodes: NodeSet): NodeSet {
      const seen = new Set<string>();
      return nodes.filter((node) => seen.size < seen.add(tree.stringValue(node)).size);
    },
  },
  leading: {
    parameters: ['nodes', 'nodes'],
    returns: 'nodes',
    pure: true,
    call: (_: CallContext, nodes: NodeSet, marks: NodeSet): NodeSet =>
      marks.length === 0 ? nodes : nodes.slice(0, Math.max(nodes.indexOf(marks[0]), 0)),
  },
  trailing: {
    parameters: ['nodes', 'nodes'],
    returns: 'nodes',
    pure: true,
    call(_: CallContext, nodes: NodeSet, marks: NodeSet): NodeSet {
      if (marks.length === 0) return nodes;
      const index = nodes.indexOf(marks[0]);
      return index < 0 ? [] : nodes.slice(index + 1);
    },
  },
});
