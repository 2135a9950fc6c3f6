import type { Machine } from '../../core/machine/machine.js';
import { firstSibling, siblingsEnd } from '../../core/nodes/axes.js';
import { Kind } from '../../tree/kind.js';
import type { DocumentInfo, Tree } from '../../tree/tree.js';
import { KIND_TESTS } from '../../xdm/sequence-type.js';
import { FUNCTION_NAMESPACE } from './definition.js';

/* F&O 3.1, section 13.7. */

/** Writes the paths of a tree's nodes. */
export class Paths {
  readonly tree: Tree;
  private readonly byDocument = new WeakMap<DocumentInfo, Map<number, number>>();

  constructor({ tree }: { readonly tree: Tree }) {
    this.tree = tree;
  }

  of(node: number): string {
    const { tree } = this;
    let path = '';
    let top = node;
    for (; tree.parent[top] !== 0; top = tree.parent[top]) path = `/${this.stepTo(top)}${path}`;
    return tree.kind(top) === Kind.Root ? path || '/' : `Q{${FUNCTION_NAMESPACE}}root()${path}`;
  }

  private stepTo(node: number): string {
    const kind = this.tree.kind(node);
    const { uri, local } = this.tree.name(node);
    if (kind === Kind.Attribute) return uri === '' ? `@${local}` : `@Q{${uri}}${local}`;
    if (kind === Kind.Namespace) return `namespace::${local || `*[Q{${FUNCTION_NAMESPACE}}local-name()=""]`}`;
    const position = `[${this.position(node)}]`;
    if (kind === Kind.Element) return `Q{${uri}}${local}${position}`;
    return `${KIND_TESTS[kind]}(${local})${position}`;
  }

  /** Among the siblings of its kind and name, which are all counted at once. */
  private position(child: number): number {
    const { tree } = this;
    const document = tree.documentOf(child);
    const positions = this.byDocument.get(document) ?? new Map<number, number>();
    if (!positions.has(child)) {
      this.byDocument.set(document, positions);
      const end = siblingsEnd(tree, child);
      for (let node = firstSibling(tree, child), count = 0; node < end; node = tree.end[node]) {
        if (tree.type[node] === tree.type[child]) positions.set(node, ++count);
      }
    }
    return positions.get(child) as number;
  }
}

export const pathOf = (machine: Machine, node: number): string => machine.part(Paths).of(node);
