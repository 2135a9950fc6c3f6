import { unfilledBytes } from '#platform';
import { DEFAULT_LIMITS, type Limits, limitExceeded } from '../base/limits.js';
import { Kind, TypeBits, ValueFlag } from './kind.js';
import { type Name, NameTable } from './names.js';
import { Scope } from './scope.js';
import { TextHeap } from './text-heap.js';

/** What belongs to a whole document, not to one of its nodes. */
export interface DocumentInfo {
  readonly root: number;
  /** Where it really came from, whatever xml:base says; '' when unknown. */
  readonly uri: string;
  /** ID to the first element that has it. */
  ids: Map<string, number> | undefined;
  /** Name to absolute URI. */
  unparsedEntities: Map<string, string> | undefined;
  /** By the written names of element and attribute: the types that the DTD gives, where idref() may need them. */
  attributeRules?: Map<string, ReadonlyMap<string, { readonly type: string }>>;
  /** The base URI of each element that took the place of an xi:include, its own xml:base accounted for. */
  includedBases?: Map<number, string>;
  /** It was made by the stylesheet, whose base URI it shares. */
  isTemporary?: boolean;
  /** For a tree that can be freed: its number in the run, and the lengths of `strings` and `scopes` before it. */
  made?: { readonly serial: number; readonly strings: number; readonly scopes: number; isKept?: boolean };
}

/** Where `unparsedEntities` has an entity's public identifier. */
export const publicIdKey = (name: string): string => `${name} PUBLIC`;

/** A file whose UTF-8 text lies in the heap from `offset` on. It gives elements their places and base URIs. */
export interface Segment {
  readonly offset: number;
  readonly uri: string;
  /** The text as it was read, in UTF-8: the copy in the heap may have been rewritten. */
  readonly original: Uint8Array;
}

const INITIAL_NODES = 1024;
const RETAINED_NODES = 1 << 20;
const FIELDS = ['type', 'label', 'parent', 'end', 'size', 'start', 'extra'] as const;

/** Filling it with zeros could touch all its memory. */
function unfilled(length: number): Int32Array<ArrayBuffer> {
  return new Int32Array(unfilledBytes(length * Int32Array.BYTES_PER_ELEMENT).buffer);
}

/**
 * All the documents of one transformation, as parallel arrays. A node is an index, and document order is numeric
 * order: an element, its attributes, then its children. Node 0 is "no node": it has no name, parent, children or
 * text, so a step from it needs no check. Documents are appended whole, one at a time, and never change. Namespace
 * nodes are appended when they are first asked for, so they alone stand outside document order.
 *
 * The arrays are replaced when they grow, and reused after `clear`: whoever adds a node writes all its fields.
 */
export class Tree {
  /** Kind and expanded name: see `TypeBits`. */
  type = new Int32Array(INITIAL_NODES);
  /** The index of the written name in `names.all`. Meaningless for roots, text and comments. */
  label = new Int32Array(INITIAL_NODES);
  /** 0 for a root. */
  parent = new Int32Array(INITIAL_NODES);
  /** One past the last descendant, and so the next sibling if there is one. For a leaf, the node plus 1. */
  end = new Int32Array(INITIAL_NODES);
  /**
   * For an element, the number of attributes; for a root, 0; for a leaf, the bytes of its value in the heap, or 0
   * for a string. So for any node the children are found from `node + 1 + size[node]` up to `end[node]`.
   */
  size = new Int32Array(INITIAL_NODES);
  /** For a leaf, its value's offset in the heap, or `~index` in `strings`. For an element, the offset of `<`, or -1. */
  start = new Int32Array(INITIAL_NODES);
  /** For an element, its index in `scopes`; for a leaf, its `ValueFlag`s. */
  extra = new Int32Array(INITIAL_NODES);
  /** The nodes in use, node 0 included. */
  count = 1;

  readonly heap = new TextHeap();
  /** Values that were never bytes. */
  strings: string[] = [];
  /** An element that declares nothing shares its parent's index. */
  scopes: Scope[] = [Scope.EMPTY];
  /** In the order of their roots. */
  documents: DocumentInfo[] = [];
  /** In the order of their offsets. */
  segments: Segment[] = [];
  /** Element to its namespace nodes, once any have been made. */
  namespaceNodes: Map<number, number[]> | undefined = undefined;
  /** Arrays too large to keep. Until they are collected, they save the next large run from touching fresh memory. */
  private spare: WeakRef<Int32Array<ArrayBuffer>[]> | undefined = undefined;

  constructor(
    readonly names: NameTable = new NameTable(),
    public limits: Limits = DEFAULT_LIMITS,
  ) {}

  /** Makes room for `more` nodes after `count`. It does not apply the limit, so an estimate may be passed. */
  reserve(more: number): void {
    const needed = this.count + more;
    const { length } = this.type;
    // Memory costs time when it is first written, not when it is reserved, so growth is in few, large steps.
    if (needed <= length) return;
    // A copy near the limit would take twice the memory that the limit stands for.
    const isLast = needed > RETAINED_NODES && this.limits.nodes < 16 * RETAINED_NODES;
    this.resize(Math.max(needed, Math.min(8 * length, RETAINED_NODES), isLast ? this.limits.nodes + 1 : 2 * length));
  }

  /** Appends a node with no descendants. */
  add(type: number, label: number, parent: number, start: number, size: number, extra: number): number {
    const node = this.count;
    if (node > this.limits.nodes) throw limitExceeded('nodes', this.limits);
    if (node === this.type.length) this.reserve(1);
    this.type[node] = type;
    this.label[node] = label;
    this.parent[node] = parent;
    this.end[node] = node + 1;
    this.start[node] = start;
    this.size[node] = size;
    this.extra[node] = extra;
    this.count = node + 1;
    return node;
  }

  /** Appends the root of a new document. Set its `end` when the document is complete. */
  addDocument(uri: string): DocumentInfo {
    const root = this.add(Kind.Root, 0, 0, -1, 0, 0);
    const document: DocumentInfo = { root, uri, ids: undefined, unparsedEntities: undefined };
    this.documents.push(document);
    return document;
  }

  /** Forgets every document, and keeps a moderate amount of memory for the next. */
  clear(): void {
    this.count = 1;
    if (this.type.length > RETAINED_NODES) {
      const arrays = FIELDS.map((field) => this[field]);
      this.resize(INITIAL_NODES);
      this.spare = new WeakRef(arrays);
    }
    this.heap.clear();
    this.strings = [];
    this.scopes = [Scope.EMPTY];
    this.documents = [];
    this.segments = [];
    this.namespaceNodes = undefined;
  }

  /** Both trees must be empty. */
  swapBuffers(other: Tree): void {
    this.heap.swapBuffer(other.heap);
    if (this.type.length === other.type.length && this.spare === other.spare) return;
    for (const field of FIELDS) [this[field], other[field]] = [other[field], this[field]];
    [this.spare, other.spare] = [other.spare, this.spare];
  }

  /** Leaves an empty tree with as little memory as a new one. */
  dropBuffers(): void {
    this.swapBuffers(new Tree(this.names));
  }

  kind(node: number): Kind {
    return this.type[node] & TypeBits.KindMask;
  }

  /** The empty name for nodes that have none. */
  name(node: number): Name {
    return this.names.all[this.type[node] > TypeBits.KindMask ? this.label[node] : 0];
  }

  scope(element: number): Scope {
    return this.scopes[this.extra[element]];
  }

  /** The value of a text node, attribute, comment, processing instruction or namespace node. */
  value(leaf: number): string {
    const start = this.start[leaf];
    if (start < 0) return this.strings[~start];
    const size = this.size[leaf];
    return this.extra[leaf] & ValueFlag.Ascii ? this.heap.ascii(start, size) : this.heap.utf8(start, size);
  }

  /** The string-value of any node (XPath 1.0, section 5). */
  stringValue(node: number): string {
    const { type } = this;
    if ((type[node] & TypeBits.KindMask) > Kind.Element) return this.value(node);
    let text = '';
    for (let inner = node + 1 + this.size[node], end = this.end[node]; inner < end; inner++) {
      if (type[inner] === Kind.Text) text += this.value(inner);
    }
    return text;
  }

  documentOf(node: number): DocumentInfo {
    const { documents } = this;
    if (node < this.end[1]) return documents[0];
    const inside = this.kind(node) === Kind.Namespace ? this.parent[node] || node : node;
    let low = 0;
    for (let high = documents.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (documents[middle].root <= inside) low = middle;
      else high = middle - 1;
    }
    return documents[low];
  }

  root(node: number): number {
    return node < this.end[1] ? 1 : this.documentOf(node).root;
  }

  private resize(capacity: number): void {
    const spare = this.spare?.deref();
    this.spare = undefined;
    const fits = spare !== undefined && spare[0].length >= capacity;
    for (const [index, field] of FIELDS.entries()) {
      const resized = fits ? spare[index] : unfilled(capacity);
      resized.set(this[field].subarray(0, this.count));
      this[field] = resized;
    }
  }
}
