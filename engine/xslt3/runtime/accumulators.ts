import type { Machine, RunState } from '../../core/machine/machine.js';
import { Kind } from '../../tree/kind.js';
import type { DocumentInfo } from '../../tree/tree.js';
import { isCatchable, raise } from '../../xdm/errors.js';
import type { Sequence } from '../../xdm/items.js';
import type { CallSite } from '../../xpath3/functions/call-site.js';
import { loadDocument } from '../../xpath3/functions/documents/load.js';
import { keepTrees } from '../../xpath3/runtime/temporaries.js';

/** What one run knows of the trees that accumulators are asked about. */
class Trees {
  /** For a tree that only some accumulators apply to, their names. */
  readonly applicable = new WeakMap<DocumentInfo, readonly string[]>();
  /** For a copy that keeps its original's values, the original of each node. */
  readonly originals = new WeakMap<DocumentInfo, (node: number) => number>();
}

export function restrictAccumulators(machine: Machine, root: number, names: readonly string[]): void {
  const { applicable } = machine.part(Trees);
  const document = machine.tree.documentOf(root);
  applicable.set(document, [...(applicable.get(document) ?? []), ...names]);
}

export function sourceDocument(site: CallSite, href: string, accumulators: readonly string[]): number {
  const root = loadDocument(site, href);
  restrictAccumulators(site.machine, root, accumulators);
  return root;
}

/** `copy` has the shape of `original`, and so have their ancestors as far as they go. */
export function noteCopy(machine: Machine, original: number, copy: number): void {
  const { tree } = machine;
  const [document, source] = [tree.documentOf(copy), tree.documentOf(original)];
  machine.part(Trees).originals.set(document, (node) => {
    if (tree.documentOf(original) !== source)
      raise('XTDE3362', 'the tree that this was copied from is no longer there');
    if (node >= copy) return original + node - copy;
    let [from, to] = [original, copy];
    while (to !== node) [from, to] = [tree.parent[from], tree.parent[to]];
    return from;
  });
}

/** How far an accumulator has come through one tree. A node has a place before its content, and one after. */
interface Walk {
  readonly values: (Sequence | undefined)[];
  node: number;
  isAtEnd: boolean;
  value: Sequence | undefined;
  isRunning: boolean;
  error: unknown;
}

/** An xsl:accumulator. It walks a tree only as far as it is asked to, since its rules may ask others in their turn. */
export class Accumulator implements RunState {
  private walks: WeakMap<DocumentInfo, Walk> | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly name: string,
    private readonly initial: (depth: number, root: number) => Sequence,
    private readonly step: (depth: number, node: number, isAtEnd: boolean, value: Sequence) => Sequence,
  ) {}

  valueAt(node: number, isAfter: boolean, depth: number): Sequence {
    const { machine } = this;
    const { tree } = machine;
    if (tree.kind(node) >= Kind.Attribute)
      raise('XTTE3360', 'an accumulator has no value at an attribute or a namespace node');
    const document = tree.documentOf(node);
    const trees = machine.part(Trees);
    const original = trees.originals.get(document);
    if (original !== undefined) return this.valueAt(original(node), isAfter, depth);
    if (trees.applicable.get(document)?.includes(this.name) === false) {
      raise(
        'XTDE3362',
        `the accumulator "${this.name}" does not apply to this document`,
        'name it in use-accumulators, on xsl:mode or where the document is read',
      );
    }
    const walk = this.walkOf(document);
    const place = 2 * (node - document.root) + Number(isAfter);
    if (walk.values[place] === undefined) this.advance(walk, document.root, place, depth + 1);
    return walk.values[place] as Sequence;
  }

  reset(): void {
    this.walks = undefined;
  }

  private walkOf(document: DocumentInfo): Walk {
    if (this.walks === undefined) this.machine.resetLater(this);
    this.walks ??= new WeakMap();
    const { root } = document;
    const size = 2 * (this.machine.tree.end[root] - root);
    const walk = this.walks.get(document) ?? {
      values: new Array(size),
      node: root,
      isAtEnd: false,
      value: undefined,
      isRunning: false,
      error: undefined,
    };
    this.walks.set(document, walk);
    return walk;
  }

  private advance(walk: Walk, root: number, place: number, depth: number): void {
    const { tree } = this.machine;
    if (walk.error !== undefined) throw walk.error;
    if (walk.isRunning) raise('XTDE3400', `the accumulator "${this.name}" depends on itself`);
    const mark = tree.count;
    walk.isRunning = true;
    try {
      walk.value ??= this.initial(depth, root);
      while (walk.values[place] === undefined) {
        const { node, isAtEnd } = walk;
        walk.value = this.step(depth, node, isAtEnd, walk.value);
        walk.values[2 * (node - root) + Number(isAtEnd)] = walk.value;
        const next = isAtEnd ? tree.end[node] : node + 1 + tree.size[node];
        const holder = isAtEnd ? tree.parent[node] : node;
        walk.isAtEnd = next >= tree.end[holder];
        walk.node = walk.isAtEnd ? holder : next;
      }
    } catch (error) {
      if (isCatchable(error)) walk.error = error;
      throw error;
    } finally {
      walk.isRunning = false;
      if (tree.count > mark) keepTrees(this.machine);
    }
  }
}
