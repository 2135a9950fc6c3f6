import { addToGroup } from '../base/lists.js';
import { Kind } from '../tree/kind.js';
import type { Segment, Tree } from '../tree/tree.js';

/** Says where a node is, in terms that outlast its tree. */
export interface NodeLocation {
  readonly uri: string;
  readonly kind: 'root' | 'element' | 'text' | 'comment' | 'instruction' | 'attribute' | 'namespace';
  readonly name: string;
  /** Such as `/list/item[2]/@id`. */
  readonly path: string;
  /** Where the element that is or holds it starts, in UTF-16 units. Absent if it was not read from XML text. */
  readonly element?: number;
  /** For a leaf among children: where the last element before it starts, if there is one. */
  readonly after?: number;
  /** For such a leaf, the comments and processing instructions since that element. */
  readonly skipped?: number;
}

const KINDS = ['root', 'root', 'element', 'text', 'comment', 'instruction', 'attribute', 'namespace'] as const;
const TESTS = { text: 'text()', comment: 'comment()', instruction: 'processing-instruction()' };
const MOST_STEPS = 24;

interface Sibling {
  step: string;
  readonly after: number;
  readonly skipped: number;
}

/** For each byte of UTF-8, the UTF-16 units before it. */
function unitsBefore(bytes: Uint8Array): Int32Array {
  const units = new Int32Array(bytes.length + 1);
  for (let at = 0; at < bytes.length; at++) {
    units[at + 1] = units[at] + (bytes[at] >= 0xf0 ? 2 : (bytes[at] & 0xc0) === 0x80 ? 0 : 1);
  }
  return units;
}

/** Locates many nodes of a tree, with one pass over each file and each list of children. */
export class Locator {
  private readonly known = new Map<number, NodeLocation>();
  private readonly siblings = new Map<number, Sibling>();
  private readonly units = new Map<Segment, Int32Array>();

  constructor(private readonly tree: Tree) {}

  locate(node: number): NodeLocation {
    const location = this.known.get(node) ?? this.find(node);
    this.known.set(node, location);
    return location;
  }

  private find(node: number): NodeLocation {
    const { tree } = this;
    const kind = KINDS[tree.kind(node)];
    const start = this.startOf(kind === 'element' ? node : tree.parent[node]);
    const uri = start?.uri ?? tree.documentOf(node).uri;
    const location = { uri, kind, name: tree.name(node).text, path: this.pathOf(node), element: start?.offset };
    if (!(kind in TESTS)) return location;
    const { after, skipped } = this.sibling(node);
    return { ...location, after: this.startOf(after)?.offset, skipped };
  }

  private startOf(element: number): { uri: string; offset: number } | undefined {
    const { tree } = this;
    const start = tree.kind(element) === Kind.Element ? tree.start[element] : -1;
    const segment = tree.segments.findLast(({ offset }) => offset <= start);
    if (segment === undefined) return undefined;
    const units = this.units.get(segment) ?? unitsBefore(segment.original);
    this.units.set(segment, units);
    return { uri: segment.uri, offset: units[start - segment.offset] };
  }

  private pathOf(last: number): string {
    const { tree } = this;
    let path = '';
    for (let node = last, steps = 0; tree.parent[node] !== 0; node = tree.parent[node]) {
      if (++steps > MOST_STEPS) return `/${path}`;
      const kind = tree.kind(node);
      const axis = kind === Kind.Attribute ? '@' : 'namespace::';
      path = `/${kind >= Kind.Attribute ? axis + tree.name(node).text : this.sibling(node).step}${path}`;
    }
    return path || '/';
  }

  private sibling(node: number): Sibling {
    if (!this.siblings.has(node)) this.numberChildren(this.tree.parent[node]);
    return this.siblings.get(node) as Sibling;
  }

  private numberChildren(parent: number): void {
    const { tree } = this;
    const alike = new Map<string, Sibling[]>();
    let [after, skipped] = [0, 0];
    for (let child = parent + 1 + tree.size[parent]; child < tree.end[parent]; child = tree.end[child]) {
      const kind = KINDS[tree.kind(child)];
      const sibling = {
        step: kind in TESTS ? TESTS[kind as keyof typeof TESTS] : tree.name(child).text,
        after,
        skipped,
      };
      this.siblings.set(child, sibling);
      addToGroup(alike, sibling.step, sibling);
      if (kind === 'element') [after, skipped] = [child, 0];
      else if (kind !== 'text') skipped++;
    }
    for (const group of alike.values()) {
      if (group.length > 1) for (const [index, sibling] of group.entries()) sibling.step += `[${index + 1}]`;
    }
  }
}
