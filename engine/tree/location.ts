import { latin1Text, utf8Length, utf8Text } from '#platform';
import type { Place } from '../base/errors.js';
import { Kind } from './kind.js';
import { XML_NAMESPACE } from './names.js';
import type { Segment, Tree } from './tree.js';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const LESS_THAN = 60;

interface Lines {
  readonly starts: number[];
  /** The place that was last asked for. A generated file may be one long line, with thousands of places in it. */
  offset: number;
  column: number;
}

const linesOf = new WeakMap<Segment, Lines>();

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

/** The last file that was loaded at or before a place in the heap. */
export function segmentAt({ segments }: Tree, offset: number): Segment | undefined {
  return offset < 0 ? undefined : segments[lastAtOrBefore(segments.length, (index) => segments[index].offset, offset)];
}

function segmentOf(tree: Tree, element: number): Segment | undefined {
  return tree.kind(element) === Kind.Element ? segmentAt(tree, tree.start[element]) : undefined;
}

function linesIn(segment: Segment): Lines {
  let lines = linesOf.get(segment);
  if (lines === undefined) {
    lines = { starts: [0], offset: 0, column: 1 };
    const latin1 = latin1Text(segment.original);
    const lineEnd = latin1.includes('\n') ? '\n' : '\r';
    for (let at = latin1.indexOf(lineEnd); at >= 0; at = latin1.indexOf(lineEnd, at + 1)) lines.starts.push(at + 1);
    linesOf.set(segment, lines);
  }
  return lines;
}

function charactersIn(text: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if ((text[at] & 0xc0) !== 0x80) count++;
  return count;
}

/** Counts from the last place, if that is nearer than the start of the line. */
function columnOf(text: Uint8Array, lines: Lines, line: number, offset: number): number {
  const start = lines.starts[line];
  const isNear =
    lines.offset < (lines.starts[line + 1] ?? Infinity) && Math.abs(offset - lines.offset) < offset - start;
  const [from, known] = isNear ? [lines.offset, lines.column] : [start, 1];
  lines.column = known + charactersIn(text, from, offset) - charactersIn(text, offset, from);
  lines.offset = offset;
  return lines.column;
}

/** A place in an attribute's value. `attribute` is its name as written. */
export interface AttributePlace {
  readonly attribute: string;
  readonly offset: number;
}

const LONGEST_TAG = 65_536;
const ATTRIBUTE = /(?<![^\s=<])([^\s=<]+)\s*=\s*(?:"([^"]*)"|'([^']*)')|>/g;
/** What becomes one character of a value, as far as can be told without the DTD. */
const WRITTEN_CHARACTER = /&[^;]*;|\r\n|./gs;

/** The bytes from the start of a tag to a place in one of its attributes, or 0 if it is not written there. */
function bytesTo(text: Uint8Array, start: number, { attribute, offset }: AttributePlace): number {
  const next = text.indexOf(LESS_THAN, start + 1);
  const tag = utf8Text(text, start, Math.min(next < 0 ? text.length : next, start + LONGEST_TAG));
  for (const { 0: whole, 1: name, 2: doubleQuoted, 3: singleQuoted, index } of tag.matchAll(ATTRIBUTE)) {
    if (name === undefined) break;
    if (name !== attribute) continue;
    const value = doubleQuoted ?? singleQuoted;
    const before = (value.match(WRITTEN_CHARACTER) ?? []).slice(0, Math.max(offset, 0)).join('');
    return utf8Length(tag.slice(0, index + whole.length - 1 - value.length) + before);
  }
  return 0;
}

/** Where the element that is or holds a node starts, or a place `within` its tag, with the text of that line. */
export function placeOf(tree: Tree, node: number, within?: AttributePlace): Place & { excerpt?: string } {
  const element = tree.kind(node) === Kind.Element ? node : tree.parent[node];
  const segment = segmentOf(tree, element);
  if (segment === undefined) return { uri: tree.documentOf(node).uri || undefined };
  const text = segment.original;
  const lines = linesIn(segment);
  const { starts } = lines;
  const tagStart = tree.start[element] - segment.offset;
  const offset = within === undefined ? tagStart : tagStart + bytesTo(text, tagStart, within);
  const line = lastAtOrBefore(starts.length, (index) => starts[index], offset);
  const column = columnOf(text, lines, line, offset);
  let end = starts[line + 1] ?? text.length;
  while (text[end - 1] === LINE_FEED || text[end - 1] === CARRIAGE_RETURN) end--;
  const excerpt = end - starts[line] > 4096 ? undefined : utf8Text(text, starts[line], end);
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
  const { includedBases } = tree.documentOf(node);
  const references: string[] = [];
  const resolve = (base: string, reference: string): string =>
    URL.canParse(reference, base || undefined) ? new URL(reference, base || undefined).href : base;
  for (let element = innermost; element !== 0 && segmentOf(tree, element) === segment; element = tree.parent[element]) {
    const included = includedBases?.get(element);
    if (included !== undefined) return references.reduceRight(resolve, included);
    for (let attribute = element + tree.size[element]; attribute > element; attribute--) {
      if (tree.type[attribute] === xmlBase) references.push(tree.value(attribute));
    }
  }
  return references.reduceRight(resolve, originOf(tree, node));
}
