import type { Place } from '../errors.js';
import { Kind } from './kind.js';
import { XML_NAMESPACE } from './names.js';
import type { Segment, Tree } from './tree.js';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const lineStartsOf = new WeakMap<Segment, number[]>();

/** The index of the last entry that is at most `offset`. */
function lastAtOrBefore(length: number, offsetAt: (index: number) => number, offset: number): number {
  let low = 0;
  for (let high = length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (offsetAt(middle) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

function segmentOf(tree: Tree, element: number): Segment | undefined {
  const { segments } = tree;
  if (tree.kind(element) !== Kind.Element || tree.start[element] < 0) return undefined;
  return segments[lastAtOrBefore(segments.length, (index) => segments[index].offset, tree.start[element])];
}

function lineStarts(segment: Segment, text: Buffer): number[] {
  let starts = lineStartsOf.get(segment);
  if (starts === undefined) {
    starts = [0];
    const latin1 = text.toString('latin1');
    const lineEnd = latin1.includes('\n') ? '\n' : '\r';
    for (let at = latin1.indexOf(lineEnd); at >= 0; at = latin1.indexOf(lineEnd, at + 1)) starts.push(at + 1);
    lineStartsOf.set(segment, starts);
  }
  return starts;
}

/** Where the element that is or holds a node starts, with the text of that line. */
export function placeOf(tree: Tree, node: number): Place & { excerpt?: string } {
  const element = tree.kind(node) === Kind.Element ? node : tree.parent[node];
  const segment = segmentOf(tree, element);
  if (segment === undefined) return { uri: tree.documentOf(node).uri || undefined };
  const text = Buffer.from(segment.original.buffer, segment.original.byteOffset, segment.original.length);
  const starts = lineStarts(segment, text);
  const offset = tree.start[element] - segment.offset;
  const line = lastAtOrBefore(starts.length, (index) => starts[index], offset);
  let column = 1;
  for (let at = starts[line]; at < offset; at++) if ((text[at] & 0xc0) !== 0x80) column++;
  let end = starts[line + 1] ?? text.length;
  while (text[end - 1] === LINE_FEED || text[end - 1] === CARRIAGE_RETURN) end--;
  const excerpt = end - starts[line] > 4096 ? undefined : text.toString('utf8', starts[line], end);
  return { uri: segment.uri || undefined, line: line + 1, column, excerpt };
}

/** The file that a node was really read from, whatever xml:base says: its document, or an external entity. */
export function originOf(tree: Tree, node: number): string {
  const element = tree.kind(node) === Kind.Element ? node : tree.parent[node];
  return segmentOf(tree, element)?.uri ?? tree.documentOf(node).uri;
}

/** A node's base URI: the file that it was read from, as changed by the xml:base attributes in that file. */
export function baseUriOf(tree: Tree, node: number): string {
  const xmlBase = tree.names.type(Kind.Attribute, 'base', XML_NAMESPACE);
  const innermost = tree.kind(node) === Kind.Element ? node : tree.parent[node];
  const segment = segmentOf(tree, innermost);
  const references: string[] = [];
  for (let element = innermost; element !== 0 && segmentOf(tree, element) === segment; element = tree.parent[element]) {
    for (let attribute = element + tree.size[element]; attribute > element; attribute--) {
      if (tree.type[attribute] === xmlBase) references.push(tree.value(attribute));
    }
  }
  const resolve = (base: string, reference: string): string =>
    URL.canParse(reference, base || undefined) ? new URL(reference, base || undefined).href : base;
  return references.reduceRight(resolve, originOf(tree, node));
}
