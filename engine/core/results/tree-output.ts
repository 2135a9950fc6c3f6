import type { LiteralTag, LiteralText, Output } from '../../output/output.js';
import type { Serialization } from '../../output/serialization.js';
import { TreeBuilder } from '../../tree/builder.js';
import { Kind, ValueFlag } from '../../tree/kind.js';
import type { Name } from '../../tree/names.js';
import type { Binding } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import { ownDeclarations } from '../nodes/axes.js';

/** Appends a result to the tree as a new document. Nothing else may add to the tree before `finish`. */
export class TreeOutput implements Output {
  constructor(
    private readonly tree: Tree,
    private readonly serialization: Serialization,
    private readonly builder = new TreeBuilder(tree, ''),
  ) {}

  /** Returns the root. */
  finish(): number {
    return this.builder.finish();
  }

  startElement(name: Name): void {
    this.builder.startElement(name);
  }

  startLiteral({ name, namespaces, attributes }: LiteralTag): void {
    this.start(name, namespaces);
    for (const [attribute, value] of attributes) this.builder.attribute(attribute, value);
  }

  startCopy(element: number): void {
    const { tree, builder } = this;
    const copy = builder.startElement(tree.name(element));
    const namespaces = this.serialization.namespacesOf(tree, element, tree.scope(copy));
    for (const [prefix, uri] of namespaces) builder.namespace(prefix, uri);
    tree.scope(element).noteCopy(tree.scope(copy));
  }

  endElement(): void {
    this.builder.endElement();
  }

  attribute(name: Name, value: string): boolean {
    const open = this.builder.inStartTag;
    if (open) this.builder.attribute(name, value);
    return open;
  }

  attributeFrom(name: Name, node: number): boolean {
    return this.attribute(name, this.tree.stringValue(node));
  }

  namespace(prefix: string, uri: string): boolean {
    const open = this.builder.inStartTag;
    if (open) this.builder.namespace(prefix, uri);
    return open;
  }

  text(value: string): void {
    this.builder.text(value);
  }

  literalText(literal: LiteralText): void {
    this.builder.text(literal.text);
  }

  textFrom(node: number): void {
    this.builder.text(this.tree.stringValue(node));
  }

  rawText(value: string): void {
    this.builder.text(value, ValueFlag.Raw);
  }

  comment(value = ''): void {
    this.builder.comment(value);
  }

  instruction(target: string, value: string): void {
    this.builder.instruction(target, value);
  }

  copy(top: number): void {
    const { tree, builder } = this;
    const { ids } = tree.documentOf(top);
    /** Where each open element ends. */
    const ends: number[] = [];
    for (let node = top, end = tree.end[top]; node < end; node++) {
      const kind = tree.kind(node);
      if (kind === Kind.Element) {
        if (node === top) this.startCopy(node);
        else if (tree.extra[node] === tree.extra[tree.parent[node]]) builder.startElement(tree.name(node));
        else this.start(tree.name(node), ownDeclarations(tree, node));
        ends.push(tree.end[node]);
        // Each element is tried only where a copy begins, since a failure costs a walk over all that it holds.
        const begins = node === top || tree.kind(tree.parent[node]) === Kind.Root;
        if (begins && ids === undefined && builder.copyContent(node)) node = tree.end[node] - 1;
      } else if (kind === Kind.Attribute) {
        const value = tree.value(node);
        builder.attribute(tree.name(node), value);
        if (ids?.get(value) === tree.parent[node]) builder.identify(value);
      } else if (kind === Kind.Text) builder.text(tree.value(node), tree.extra[node] & ValueFlag.Raw);
      else if (kind === Kind.Comment) builder.comment(tree.value(node));
      else if (kind === Kind.Instruction) builder.instruction(tree.name(node).local, tree.value(node));
      for (; ends.length > 0 && ends[ends.length - 1] === node + 1; ends.pop()) builder.endElement();
    }
  }

  private start(name: Name, namespaces: readonly Binding[]): void {
    this.builder.startElement(name);
    for (const [prefix, uri] of namespaces) this.builder.namespace(prefix, uri);
  }
}
