import { Kind, TypeBits, ValueFlag } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import { hasWords, isSpace } from './strings.js';

/* Questions about a node's string-value that are answered without making it, and as soon as the answer is known. */

/** The leaf that holds the whole string-value of a node, or 0 if there is no such leaf. */
export function soleLeaf(tree: Tree, node: number): number {
  if ((tree.type[node] & TypeBits.KindMask) > Kind.Element) return node;
  const child = node + 1 + tree.size[node];
  return tree.end[node] === child + 1 && tree.type[child] === Kind.Text ? child : 0;
}

export function leafHasWords(tree: Tree, leaf: number): boolean {
  const start = tree.start[leaf];
  if (start < 0) return hasWords(tree.strings[~start]);
  const { bytes } = tree.heap;
  for (let at = start, end = start + tree.size[leaf]; at < end; at++) if (!isSpace(bytes[at])) return true;
  return false;
}

/** Whether it holds anything but white space. */
export function nodeHasWords(tree: Tree, node: number): boolean {
  if (tree.kind(node) > Kind.Element) return leafHasWords(tree, node);
  for (let inner = node + 1, end = tree.end[node]; inner < end; inner++) {
    if (tree.type[inner] === Kind.Text && leafHasWords(tree, inner)) return true;
  }
  return false;
}

function joinsTo(tree: Tree, node: number, text: string): boolean {
  let matched = 0;
  for (let inner = node + 1, end = tree.end[node]; inner < end; inner++) {
    if (tree.type[inner] !== Kind.Text) continue;
    // A code unit takes at most three bytes.
    if (tree.size[inner] > 3 * (text.length - matched)) return false;
    const value = tree.value(inner);
    if (!text.startsWith(value, matched)) return false;
    matched += value.length;
  }
  return matched === text.length;
}

/** Whether a node has this string-value. Node 0 has none. */
export function hasValue(tree: Tree, node: number, text: string): boolean {
  const leaf = soleLeaf(tree, node);
  if (leaf === 0) return node !== 0 && joinsTo(tree, node, text);
  const start = tree.start[leaf];
  if (start < 0) return tree.strings[~start] === text;
  const size = tree.size[leaf];
  if ((tree.extra[leaf] & ValueFlag.Ascii) === 0) {
    return size >= text.length && size <= 3 * text.length && tree.value(leaf) === text;
  }
  return size === text.length && tree.heap.equalsText(start, text);
}

export function nodeHasText(tree: Tree, node: number): boolean {
  return node !== 0 && !hasValue(tree, node, '');
}
