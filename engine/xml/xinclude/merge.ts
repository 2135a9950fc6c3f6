import { type StripRule, TreeBuilder } from '../../tree/builder.js';
import { Kind } from '../../tree/kind.js';
import { baseUriOf, placeOf } from '../../tree/location.js';
import { XML_NAMESPACE } from '../../tree/names.js';
import type { DocumentInfo, Tree } from '../../tree/tree.js';
import { type ExpansionBudget, FILE_OVERHEAD } from '../budget.js';
import { Copier } from '../copier.js';
import { attributeOf, childElements, childrenOf } from '../elements.js';
import { placed } from '../place.js';
import { includeError } from './directive.js';

/** What takes the place of an xi:include: text, or nodes that may hold further ones. */
export type Replacement = string | readonly number[];

/** What the copy of a node counts for in the budget, beyond its text. */
const NODE_OVERHEAD = 8;

/** The shortest reference from `base` to `target`. */
function relativeUri(target: string, base: string): string {
  const [to, from] = [target, base].map((uri) => /^([^:/?]+:(?:\/\/[^/?]*)?)\/([^?]*)(.*)$/s.exec(uri));
  if (to === null || from === null || to[1] !== from[1]) return target;
  const segments = to[2].split('/');
  const folders = from[2].split('/').slice(0, -1);
  let shared = 0;
  while (shared < segments.length - 1 && segments[shared] === folders[shared]) shared++;
  return '../'.repeat(folders.length - shared) + segments.slice(shared).join('/') + to[3];
}

class Merger extends Copier {
  /** The xi:include that was reached last. */
  reached = 0;
  /** While the top of an included item is copied, the base URI of its new parent. */
  private parentBase: string | undefined = undefined;
  private readonly used = new Set<number>();

  constructor(
    builder: TreeBuilder,
    private readonly replacements: ReadonlyMap<number, Replacement>,
    private readonly budget: ExpansionBudget,
  ) {
    super(builder.tree, builder);
  }

  protected override replace(node: number): boolean {
    const { source: tree, budget } = this;
    const replacement = this.replacements.get(node);
    if (replacement === undefined) {
      this.charge(node);
      return false;
    }
    this.reached = node;
    if (this.used.has(node))
      budget.spend(FILE_OVERHEAD * (typeof replacement === 'string' ? 1 : replacement.length + 1));
    this.used.add(node);
    if (typeof replacement === 'string') {
      budget.spend(replacement.length);
      this.builder.text(replacement);
      return true;
    }
    const parentBase = this.parentBase ?? baseUriOf(tree, tree.parent[node]);
    for (const item of replacement) {
      this.parentBase = parentBase;
      this.copy(item);
    }
    this.parentBase = undefined;
    return true;
  }

  protected override startElement(element: number, isTop: boolean): number {
    const { source: tree, parentBase } = this;
    const copy = super.startElement(element, isTop);
    this.parentBase = undefined;
    const base =
      parentBase === undefined ? tree.documentOf(element).includedBases?.get(element) : baseUriOf(tree, element);
    if (base === undefined) return copy;
    this.builder.document.includedBases ??= new Map();
    this.builder.document.includedBases.set(copy, base);
    if (parentBase !== undefined) this.fixBase(element, base, parentBase);
    return copy;
  }

  /** XInclude 1.0, section 4.5.5. As in libxml2, what comes from the same folder gets no xml:base. */
  private fixBase(element: number, base: string, parentBase: string): void {
    const tree = this.source;
    const own = attributeOf(tree, element, 'base', XML_NAMESPACE);
    const inherited = own === undefined ? base : baseUriOf(tree, tree.parent[element]);
    if (URL.canParse(own ?? '') || !relativeUri(inherited, parentBase).includes('/')) return;
    const name = tree.names.name(Kind.Attribute, 'xml', 'base', XML_NAMESPACE);
    this.builder.attribute(name, relativeUri(base, parentBase));
  }

  private charge(node: number): void {
    const { start, size, strings } = this.source;
    const isElement = this.source.kind(node) === Kind.Element;
    let bytes = NODE_OVERHEAD;
    for (let leaf = isElement ? node + 1 : node, last = isElement ? node + size[node] : node; leaf <= last; leaf++) {
      bytes += (start[leaf] < 0 ? strings[~start[leaf]].length : size[leaf]) + (isElement ? NODE_OVERHEAD : 0);
    }
    this.budget.spend(bytes);
  }
}

function checkTopLevel(tree: Tree, merged: number, original: number): void {
  const hasText = childrenOf(tree, merged).some((node) => tree.kind(node) === Kind.Text);
  if (hasText || childElements(tree, merged).length !== 1) {
    const message = 'an xi:include that is the root element must bring exactly one element, and no text';
    throw includeError(tree, childElements(tree, original)[0], message);
  }
}

/** Appends a copy of the document at `root`, with its inclusions in place. */
export function merge(
  tree: Tree,
  root: number,
  replacements: ReadonlyMap<number, Replacement>,
  budget: ExpansionBudget,
  strip?: StripRule,
): DocumentInfo {
  const builder = new TreeBuilder(tree, tree.documentOf(root).uri, strip);
  const merger = new Merger(builder, replacements, budget);
  try {
    for (const child of childrenOf(tree, root)) merger.copy(child);
  } catch (error) {
    throw placed(error, { place: () => placeOf(tree, merger.reached || root) });
  }
  checkTopLevel(tree, builder.finish(), root);
  return builder.document;
}
