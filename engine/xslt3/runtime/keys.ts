import type { Machine, RunState } from '../../core/machine/machine.js';
import { namespaceNodes } from '../../core/nodes/axes.js';
import { unionOver } from '../../core/nodes/node-sets.js';
import { Kind } from '../../tree/kind.js';
import type { DocumentInfo, Tree } from '../../tree/tree.js';
import type { Collation } from '../../xdm/collation.js';
import { isNotANumber } from '../../xdm/compare.js';
import { raise } from '../../xdm/errors.js';
import { type AtomicValue, EMPTY, type Sequence } from '../../xdm/items.js';
import { itemsOf } from '../../xdm/sequences.js';
import type { CallSite } from '../../xpath3/functions/call-site.js';
import { CompositeTable } from './groups.js';
import { parseName } from './names.js';

type Index = CompositeTable<number[]>;

/** An xsl:key. A tree is indexed when the key is first used on it. */
export class Key implements RunState {
  /** A tree that is freed takes its index with it. One that is being built is undefined. */
  private indexes: WeakMap<DocumentInfo, Index | undefined> | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly name: string,
    private readonly collation: Collation,
    private readonly isComposite: boolean,
    /** Calls `add` for each node of a tree that matches, in document order. */
    private readonly build: (depth: number, root: number, add: (values: Sequence, node: number) => void) => void,
  ) {}

  find(values: Sequence, node: number, depth: number): readonly number[] {
    const { tree } = this.machine;
    const document = tree.documentOf(node);
    if (tree.type[document.root] !== Kind.Root) raise('XTDE1270', 'key() needs a tree whose root is a document node');
    const index = this.indexes?.get(document) ?? this.indexOf(document, depth);
    if (this.isComposite || typeof values === 'string') return index.find(values) ?? EMPTY;
    return unionOver(tree, itemsOf(values), (value) => index.find(value) ?? EMPTY);
  }

  findWithin(values: Sequence, top: number, depth: number): readonly number[] {
    const { tree } = this.machine;
    const found = this.find(values, top, depth);
    return tree.parent[top] === 0 ? found : found.filter((node) => node >= top && node < tree.end[top]);
  }

  reset(): void {
    this.indexes = undefined;
  }

  private indexOf(document: DocumentInfo, depth: number): Index {
    if (this.indexes === undefined) this.machine.resetLater(this);
    this.indexes ??= new WeakMap();
    const { indexes } = this;
    if (indexes.has(document)) raise('XTDE0640', `the key "${this.name}" depends on itself`);
    const index: Index = new CompositeTable(this.collation);
    const enter = (place: Index, node: number): void => {
      place.entry ??= [];
      if (place.entry.at(-1) !== node) place.entry.push(node);
    };
    indexes.set(document, undefined);
    try {
      this.build(depth + 1, document.root, (values, node) => {
        if (this.isComposite) enter(index.at(values), node);
        else
          for (const value of itemsOf(values) as AtomicValue[])
            if (!isNotANumber(value)) enter(index.after(value), node);
      });
    } finally {
      indexes.delete(document);
    }
    indexes.set(document, index);
    return index;
  }
}

/** All the nodes of a tree, in document order. */
export function* withNamespaceNodes(tree: Tree, root: number): Iterable<number> {
  for (let node = root, end = tree.end[root]; node < end; node++) yield* [node, ...namespaceNodes(tree, node, false)];
}

export function unknownDeclaration(kind: string, name: string): never {
  raise(kind === 'key' ? 'XTDE1260' : 'XTDE3340', `there is no ${kind} named "${name}"`);
}

/** The key or the accumulator whose name a run has computed. */
export function declarationNamed(site: CallSite, kind: 'key' | 'accumulator', written: string): unknown {
  return site.cached(written, () => {
    const name = parseName(written, site.scope) ?? unknownDeclaration(kind, written);
    return site.machine.link(JSON.stringify([kind, site.data.package, name.expanded]));
  });
}
