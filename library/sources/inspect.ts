import { type DocumentSource, Tree } from '../../engine/documents.js';
import type { RunEnvironment } from '../../engine/run.js';

/** Reads a document only to look at it. Its warnings are left for when it is read in earnest. */
export function readQuietly(
  document: DocumentSource,
  { loader, limits, habits, parse }: RunEnvironment,
  tree = new Tree(),
): { tree: Tree; root: number } {
  tree.limits = limits;
  return { tree, root: document.read(tree, { loader, limits, habits, parse, report() {} }) };
}

export function childrenOf(tree: Tree, parent: number): number[] {
  const children: number[] = [];
  for (let node = parent + 1 + tree.size[parent]; node < tree.end[parent]; node = tree.end[node]) children.push(node);
  return children;
}

export function attributeValue(tree: Tree, element: number, local: string, uri = ''): string | undefined {
  for (let attribute = element + tree.size[element]; attribute > element; attribute--) {
    const name = tree.name(attribute);
    if (name.local === local && name.uri === uri) return tree.value(attribute);
  }
  return undefined;
}
