import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';

/** Says so when a stylesheet's names match no element only because the source has a default namespace. */
export function defaultNamespaceHint(tree: Tree, root: number, tests: readonly string[]): string | undefined {
  let top = root + 1;
  const end = tree.end[root];
  while (top < end && tree.kind(top) !== Kind.Element) top++;
  const { prefix, uri } = tree.name(top < end ? top : 0);
  if (uri === '' || prefix !== '') return undefined;
  const qualifier = `{${uri}}`;
  if (tests.length === 0 || tests.some((test) => test.startsWith(qualifier))) return undefined;
  const unqualified = new Set(tests);
  let missed: string | undefined;
  for (let node = top; node < end; node++) {
    if (tree.kind(node) !== Kind.Element) continue;
    const name = tree.name(node);
    if (name.uri === '' && unqualified.has(name.local)) return undefined;
    if (missed === undefined && name.uri === uri && unqualified.has(name.local)) missed = name.local;
  }
  if (missed === undefined) return undefined;
  const remedy = `declare xmlns:d="${uri}" in the stylesheet and write d:${missed}`;
  return `"${missed}" matches nothing, because the source's elements are in the default namespace ${uri}: ${remedy}`;
}
