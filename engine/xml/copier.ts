import type { TreeBuilder } from '../tree/builder.js';
import { Kind, ValueFlag } from '../tree/kind.js';
import type { Name } from '../tree/names.js';
import type { Tree } from '../tree/tree.js';

/** Copies nodes, with their namespaces and IDs, into the document that a builder is making. */
export class Copier {
  /** For the documents that have been copied from, by root: each element's IDs. */
  private readonly idsByRoot = new Map<number, Map<number, string[]>>();

  constructor(
    protected readonly source: Tree,
    readonly builder: TreeBuilder,
  ) {}

  /** Copies any node but a root, an attribute or a namespace. */
  copy(top: number): void {
    const { source, builder } = this;
    const ids = this.idsAround(top);
    const openEnds: number[] = [];
    for (let node = top, end = source.end[top]; node < end; ) {
      if (this.replace(node)) {
        node = source.end[node];
      } else if (source.kind(node) === Kind.Element) {
        this.startElement(node, node === top);
        for (const id of ids.get(node) ?? []) builder.identify(id);
        openEnds.push(source.end[node]);
        node += 1 + source.size[node];
      } else {
        this.leaf(node++);
      }
      for (; openEnds.at(-1) === node; openEnds.pop()) builder.endElement();
    }
  }

  /** Whether something else has been written in a node's place. */
  protected replace(_node: number): boolean {
    return false;
  }

  protected startElement(element: number, isTop: boolean): number {
    const { source, builder } = this;
    const copy = builder.startElement(this.nameOf(element), builder.tree === source ? source.start[element] : -1);
    const scope = source.scope(element);
    for (const [prefix, uri] of isTop ? scope.bindings : scope.declaredSince(source.scope(source.parent[element]))) {
      builder.namespace(prefix, uri);
    }
    for (let attribute = element + 1; attribute <= element + source.size[element]; attribute++) {
      builder.attribute(this.nameOf(attribute), source.value(attribute));
    }
    return copy;
  }

  private nameOf(node: number): Name {
    const { source, builder } = this;
    const name = source.name(node);
    const { names } = builder.tree;
    return names === source.names ? name : names.name(source.kind(node), name.prefix, name.local, name.uri);
  }

  private leaf(node: number): void {
    const { source, builder } = this;
    const value = source.value(node);
    if (source.kind(node) === Kind.Text) builder.text(value, source.extra[node] & ValueFlag.Cdata);
    else if (source.kind(node) === Kind.Comment) builder.comment(value);
    else builder.instruction(source.name(node).local, value);
  }

  /** Also hands on the unparsed entities of the node's document. */
  private idsAround(node: number): Map<number, string[]> {
    const { root, ids, unparsedEntities } = this.source.documentOf(node);
    let byElement = this.idsByRoot.get(root);
    if (byElement !== undefined) return byElement;
    byElement = new Map();
    this.idsByRoot.set(root, byElement);
    for (const [id, element] of ids ?? []) byElement.set(element, [...(byElement.get(element) ?? []), id]);
    const { document } = this.builder;
    for (const [name, uri] of unparsedEntities ?? []) {
      document.unparsedEntities ??= new Map();
      if (!document.unparsedEntities.has(name)) document.unparsedEntities.set(name, uri);
    }
    return byElement;
  }
}
