import { expect, test, vi } from 'vitest';
import { namespaceNodes } from '../../../engine/core/nodes/axes.ts';
import { includesNode, inDocumentOrder, union } from '../../../engine/core/nodes/node-sets.ts';
import { Kind } from '../../../engine/tree/kind.ts';
import { Tree } from '../../../engine/tree/tree.ts';

/** Sibling elements, of which the second has been asked for its namespace nodes. */
function treeOf(count) {
  const tree = new Tree();
  const root = tree.add(Kind.Root, 0, 0, 0, 0, 0);
  const { type, label } = tree.names.name(Kind.Element, '', 'row', '');
  const rows = Array.from({ length: count }, () => tree.add(type, label, root, 0, 0, 0));
  const [namespace] = namespaceNodes(tree, rows[1], false);
  return { tree, rows, namespace };
}

test('a namespace node stands right after its element', () => {
  const { tree, rows, namespace } = treeOf(4);
  const ordered = [rows[0], rows[1], namespace, rows[2], rows[3]];
  expect(inDocumentOrder(tree, [...rows, namespace, rows[0]])).toEqual(ordered);
  expect(union(tree, rows, [namespace])).toEqual(ordered);
  for (const node of ordered) {
    const others = ordered.filter((other) => other !== node);
    expect([includesNode(tree, ordered, node), includesNode(tree, others, node)]).toEqual([true, false]);
  }
});

test('other nodes are still sorted by their numbers, with one look at each', () => {
  const { tree, rows } = treeOf(1024);
  const shuffled = rows.map((_, index) => rows[(index * 389) % rows.length]);
  const kind = vi.spyOn(tree, 'kind');
  expect(inDocumentOrder(tree, shuffled)).toEqual(rows);
  expect(kind.mock.calls.length).toBeLessThanOrEqual(rows.length);
  kind.mockClear();
  expect(includesNode(tree, rows, rows[700])).toBe(true);
  expect(kind.mock.calls.length).toBeLessThan(30);
});
