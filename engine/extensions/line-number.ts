import { Kind } from '../tree/kind.js';
import { placeOf } from '../tree/location.js';
import type { Tree } from '../tree/tree.js';

const [LINE_FEED, QUOTE, APOSTROPHE, GREATER_THAN] = [0x0a, 0x22, 0x27, 0x3e];

/** The offset of the `>` that closes the tag at `start`. */
function endOfTag(text: Uint8Array, start: number): number {
  let at = start;
  for (let quote = 0; at < text.length && (quote !== 0 || text[at] !== GREATER_THAN); at++) {
    if (text[at] === quote) quote = 0;
    else if (quote === 0 && (text[at] === QUOTE || text[at] === APOSTROPHE)) quote = text[at];
  }
  return at;
}

/** The line on which a leaf, or the start tag of an element, ends, as a SAX parser reports it; -1 if it has none. */
export function lineNumberOf(tree: Tree, node: number): number {
  const kind = tree.kind(node);
  if (kind === Kind.Root) return -1;
  const isInTag = kind === Kind.Attribute || kind === Kind.Namespace;
  if (isInTag || (kind !== Kind.Element && tree.start[node] < 0)) return lineNumberOf(tree, tree.parent[node]);
  const segment = tree.segments.findLast(({ offset }) => offset <= tree.start[node]);
  if (segment === undefined) return -1;
  const { original, offset } = segment;
  const start = tree.start[node] - offset;
  const end = kind === Kind.Element ? endOfTag(original, start) : start + tree.size[node];
  // Lines are counted from the nearest start tag before the end, or else from the top of the file.
  let known = node;
  while (tree.kind(known) > Kind.Element) known--;
  const from = tree.start[known] - offset;
  const isKnown = from >= 0 && from <= start;
  let line = isKnown ? (placeOf(tree, known).line as number) : 1;
  for (let at = isKnown ? from : 0; at < end; at++) if (original[at] === LINE_FEED) line++;
  return line;
}
