import type { DocumentInfo, Tree } from '../../tree/tree.js';
import { dropDocuments, readDocument } from '../document.js';
import type { ReadOptions, Scanner } from '../scanner.js';
import type { SourceText } from '../source-text.js';
import { merge } from './merge.js';
import { Resolver } from './resolver.js';

/** Moves the last document of the tree down to `root`, over the documents that it was merged from. */
function moveDocument(tree: Tree, merged: DocumentInfo, root: number): void {
  const { count, parent, end } = tree;
  const distance = merged.root - root;
  dropDocuments(tree, root);
  for (const field of [tree.type, tree.label, parent, end, tree.size, tree.start, tree.extra]) {
    field.copyWithin(root, merged.root, count);
  }
  tree.count = count - distance;
  for (let node = root; node < tree.count; node++) {
    end[node] -= distance;
    if (node > root) parent[node] -= distance;
  }
  const { ids, includedBases } = merged;
  tree.documents.push({
    ...merged,
    root,
    ids: ids && new Map(Array.from(ids, ([id, element]) => [id, element - distance])),
    includedBases: includedBases && new Map(Array.from(includedBases, ([element, base]) => [element - distance, base])),
  });
}

/**
 * Like `readDocument`, with XInclude 1.0. Documents never change, so every file is read into the tree as it is, and
 * then a merged copy takes the place of them all. White space is stripped only from that copy.
 */
export function readWithIncludes(
  tree: Tree,
  file: SourceText,
  { environment, budget, strip }: ReadOptions,
  read?: (scanner: Scanner) => void,
): number {
  const options: ReadOptions = { environment, budget, dtds: new Map() };
  const root = readDocument(tree, file, options, read);
  const { namespaceNodes } = tree;
  // Those that a pointer makes go with the documents that it points into.
  tree.namespaceNodes = undefined;
  try {
    const resolver = new Resolver(tree, options);
    if (resolver.resolveDocument(root) || strip !== undefined) {
      moveDocument(tree, merge(tree, root, resolver.replacements, budget, strip), root);
    }
    return root;
  } catch (error) {
    dropDocuments(tree, root);
    throw error;
  } finally {
    tree.namespaceNodes = namespaceNodes;
  }
}
