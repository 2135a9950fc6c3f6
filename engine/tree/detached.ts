import { limitExceeded } from '../base/limits.js';
import { Kind } from './kind.js';
import type { Scope } from './scope.js';
import type { DocumentInfo, Segment, Tree } from './tree.js';

const FIELDS = ['type', 'label', 'parent', 'end', 'size', 'start', 'extra'] as const;

/** A document's nodes, kept apart from its tree. Its names must stay in that tree, and so must its text unless that is taken too. */
export class DetachedDocument {
  private readonly info: DocumentInfo;
  private readonly columns: Int32Array[];
  /** By a node's distance from the root. */
  private readonly strings: [offset: number, value: string][] = [];
  private readonly scopes = new Map<number, Scope>();
  private readonly text: { from: number; bytes: Uint8Array; segments: Segment[] } | undefined;

  /** With `textFrom`, the heap from that offset on is the document's own text, and is taken too. */
  constructor(tree: Tree, root: number, textFrom?: number) {
    const end = tree.end[root];
    this.text = textFrom === undefined ? undefined : textOf(tree, textFrom);
    this.info = tree.documentOf(root);
    this.columns = FIELDS.map((field) => tree[field].slice(root, end));
    for (let node = root + 1; node < end; node++) {
      if (tree.kind(node) !== Kind.Element) {
        if (tree.start[node] < 0) this.strings.push([node - root, tree.value(node)]);
      } else if (tree.extra[node] !== 0) this.scopes.set(tree.extra[node], tree.scope(node));
    }
  }

  /** The most that its values which are strings can take. */
  get stringBytes(): number {
    return this.strings.reduce((sum, [, value]) => sum + 2 * value.length, 0);
  }

  /** Appends it to the tree that it came from, and returns its new root. */
  appendTo(tree: Tree): number {
    const { info, columns } = this;
    const root = tree.count;
    const last = root + columns[0].length;
    const shift = root - info.root;
    if (last - 1 > tree.limits.nodes) throw limitExceeded('nodes', tree.limits);
    tree.reserve(last - root);
    for (const [index, field] of FIELDS.entries()) tree[field].set(columns[index], root);
    tree.count = last;
    const { parent, end, extra } = tree;
    for (let node = root; shift !== 0 && node < last; node++) {
      end[node] += shift;
      if (node > root) parent[node] += shift;
    }
    this.appendText(tree, root);
    for (const [offset, value] of this.strings) tree.start[root + offset] = ~(tree.strings.push(value) - 1);
    const moved = new Map(Array.from(this.scopes, ([index, scope]) => [index, tree.scopes.push(scope) - 1]));
    for (let node = root; moved.size > 0 && node < last; node++) {
      if (tree.kind(node) === Kind.Element) extra[node] = moved.get(extra[node]) ?? 0;
    }
    tree.documents.push(shift === 0 ? info : shifted(info, shift));
    return root;
  }

  private appendText(tree: Tree, root: number): void {
    if (this.text === undefined) return;
    const { from, bytes, segments } = this.text;
    const { heap, start, count } = tree;
    const shift = heap.allocate(bytes.length) - from;
    heap.bytes.set(bytes, from + shift);
    for (let node = root; node < count; node++) if (start[node] >= from) start[node] += shift;
    for (const segment of segments) tree.segments.push({ ...segment, offset: segment.offset + shift });
  }
}

function textOf({ heap, segments }: Tree, from: number): { from: number; bytes: Uint8Array; segments: Segment[] } {
  const own = segments.filter(({ offset }) => offset >= from);
  return {
    from,
    bytes: new Uint8Array(heap.bytes.subarray(from, heap.used)),
    segments: own.map((segment) => ({ ...segment, original: new Uint8Array(segment.original) })),
  };
}

function shifted(info: DocumentInfo, shift: number): DocumentInfo {
  const { root, ids, includedBases } = info;
  return {
    ...info,
    root: root + shift,
    ids: ids && new Map(Array.from(ids, ([id, element]) => [id, element + shift])),
    includedBases: includedBases && new Map(Array.from(includedBases, ([element, base]) => [element + shift, base])),
  };
}
