import type { Tree } from '../../tree/tree.js';
import type { NodeSet } from '../machine/function-definition.js';

/** How many nodes are read at once. */
export const AHEAD = 32;
/** A smaller tree stays in the processor's cache. */
const LARGE_TREE = 1 << 18;
/** Cells of a tree's array, and bytes of its heap, in one line of that cache. */
const LINE_CELLS = 16;
const LINE_BYTES = 64;

/** Takes what was read, so that the reads are not optimised away. */
const sink = new Int32Array(1);

/**
 * A loop over nodes that are scattered in a large tree waits for memory many times at each. These reads do not depend
 * on one another, so their waits overlap, and the loop then finds the start of each node in the cache.
 */
export function readAhead({ count, type, end, size, start, extra, heap }: Tree, nodes: NodeSet, from: number): void {
  if (count < LARGE_TREE) return;
  const to = Math.min(from + AHEAD, nodes.length);
  let read = 0;
  for (let index = 2 * from; index < 2 * to; index++) {
    const node = Math.min(nodes[index >> 1] + (index & 1) * LINE_CELLS, count - 1);
    read ^= type[node] ^ end[node] ^ size[node] ^ start[node] ^ extra[node];
  }
  for (let index = from; index < to; index++) {
    const first = Math.max(0, start[nodes[index]]);
    for (let at = first; at < first + 3 * LINE_BYTES && at < heap.used; at += LINE_BYTES) read ^= heap.bytes[at];
  }
  sink[0] = read;
}
