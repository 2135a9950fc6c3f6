import { TreeBuilder } from '../tree/builder.js';
import { Tree } from '../tree/tree.js';
import { Copier } from './copier.js';
import type { DocumentSource } from './document-source.js';

/** A document of a tree that is only lent, as a source that outlasts the loan. `uri` becomes its base. */
export function heldDocument(lent: Tree, root: number, uri: string): DocumentSource {
  const held = new Tree(lent.names, lent.limits);
  const last = lent.end[root];
  // The nodes keep their numbers. The memory before them is never written, and so costs nothing.
  held.reserve(last);
  for (const field of ['type', 'label', 'parent', 'end', 'size', 'start', 'extra'] as const) {
    held[field].set(lent[field].subarray(root, last), root);
  }
  held.heap.allocate(lent.heap.used);
  held.heap.bytes.set(lent.heap.bytes.subarray(0, lent.heap.used));
  held.strings = lent.strings.slice();
  held.scopes = lent.scopes.slice();
  held.documents = [lent.documentOf(root)];
  return {
    uri,
    read(tree, _environment, strip) {
      tree.reserve(last - root);
      const builder = new TreeBuilder(tree, uri, strip);
      const copier = new Copier(held, builder);
      for (let child = root + 1; child < last; child = held.end[child]) copier.copy(child);
      return builder.finish();
    },
  };
}
