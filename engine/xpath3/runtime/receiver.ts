import type { Machine } from '../../core/machine/machine.js';
import type { LiteralTag, LiteralText, Output } from '../../output/output.js';
import { Kind, ValueFlag } from '../../tree/kind.js';
import type { Name } from '../../tree/names.js';
import type { Binding } from '../../tree/scope.js';
import { XdmArray } from '../../xdm/array.js';
import { describeItem } from '../../xdm/atomize.js';
import { stringOf } from '../../xdm/canonical.js';
import { raise } from '../../xdm/errors.js';
import { FunctionItem, type Item, type Sequence } from '../../xdm/items.js';
import { Builder } from '../../xdm/nodes/builder.js';
import { appendTo, itemsOf } from '../../xdm/sequences.js';
import { release } from './temporaries.js';

const NO_BINDINGS: readonly Binding[] = [];

/**
 * What instructions write to. Inside a node it applies the rules for complex content (XSLT 3.0, section 5.7.1), and
 * passes events to an output. Outside any, it collects items, and each node that is made there is a tree of its own.
 */
export class Receiver {
  readonly items: Item[];
  /** How many elements and documents are open. */
  private depth: number;
  /** The depth inside the innermost open document, and those of the documents around it. */
  private documentDepth: number;
  private outerDocuments: number[] | undefined = undefined;
  private isAfterValue = false;
  /** The namespace nodes of the open start tag, or the element that they are copied from. */
  private declared: readonly Binding[] | number = NO_BINDINGS;
  /** That of the tree that is being built. */
  private baseUri = '';

  /** With `isResult`, the output takes the content of a document. Otherwise it is the run's builder. */
  constructor(
    private readonly machine: Machine,
    readonly output: Output,
    readonly isResult: boolean,
  ) {
    this.items = [];
    this.depth = isResult ? 1 : 0;
    this.documentDepth = isResult ? 1 : -1;
  }

  item(item: Item): void {
    if (this.depth === 0) this.collect(item);
    else if (typeof item === 'number') this.copy(item);
    else if (item instanceof FunctionItem) this.flatten(item);
    else {
      if (this.isAfterValue) this.output.text(' ');
      this.output.text(stringOf(item));
      this.isAfterValue = true;
    }
  }

  node(node: number): void {
    if (this.depth === 0) this.collect(node);
    else this.copy(node);
  }

  sequence(sequence: Sequence): void {
    if (typeof sequence !== 'object') this.item(sequence);
    else if (this.depth === 0) appendTo(this.machine.limits, this.items, sequence);
    else {
      const items = itemsOf(sequence);
      for (let index = 0; index < items.length; index++) this.item(items[index]);
    }
  }

  text(value: string): void {
    this.isAfterValue = false;
    if (this.depth === 0) this.leaf(Kind.Text, 0, value);
    else this.output.text(value);
  }

  literalText(literal: LiteralText): void {
    this.isAfterValue = false;
    if (this.depth === 0) this.leaf(Kind.Text, 0, literal.text);
    else this.output.literalText(literal);
  }

  textFrom(node: number): void {
    this.isAfterValue = false;
    if (this.depth === 0) this.text(this.machine.tree.stringValue(node));
    else this.output.textFrom(node);
  }

  rawText(value: string): void {
    this.isAfterValue = false;
    if (this.depth > 0) this.output.rawText(value);
    else this.machine.tree.extra[this.leaf(Kind.Text, 0, value)] = ValueFlag.Raw;
  }

  startElement(name: Name, baseUri: string): void {
    this.open(baseUri, NO_BINDINGS);
    this.output.startElement(name);
  }

  startLiteral(tag: LiteralTag, baseUri: string): void {
    this.open(baseUri, tag.namespaces);
    this.output.startLiteral(tag);
  }

  startCopy(element: number, baseUri: string): void {
    this.open(baseUri, element);
    this.output.startCopy(element);
  }

  /** inherit-namespaces="no". Written XML cannot show it. */
  keepNamespaces(): void {
    if (!this.isResult) this.builder.keepNamespaces();
  }

  endElement(): void {
    this.isAfterValue = false;
    this.output.endElement();
    if (--this.depth === 0) this.collect(this.builder.finish(this.baseUri));
  }

  startDocument(baseUri: string): void {
    this.open(baseUri, NO_BINDINGS);
    if (this.depth === 1) this.builder.startDocument();
    else {
      this.outerDocuments ??= [];
      this.outerDocuments.push(this.documentDepth);
    }
    this.documentDepth = this.depth;
  }

  endDocument(): void {
    this.documentDepth = this.depth === 1 ? -1 : (this.outerDocuments?.pop() as number);
    if (this.depth === 1) this.endElement();
    else this.depth--;
    this.isAfterValue = false;
  }

  attribute(name: Name, value: string): void {
    if (this.depth === 0) this.leaf(name.type, name.label, value);
    else if (this.depth === this.documentDepth || !this.output.attribute(name, value))
      this.misplaced(`the attribute ${name.text}`);
  }

  attributeFrom(name: Name, node: number): void {
    if (this.depth === 0) this.attribute(name, this.machine.tree.stringValue(node));
    else if (this.depth === this.documentDepth || !this.output.attributeFrom(name, node))
      this.misplaced(`the attribute ${name.text}`);
  }

  namespace(prefix: string, uri: string): void {
    const { tree } = this.machine;
    if (this.depth === 0) {
      const { type, label } = tree.names.name(Kind.Namespace, '', prefix, '');
      this.leaf(type, label, uri);
      return;
    }
    if (this.depth === this.documentDepth || !this.output.namespace(prefix, uri))
      this.misplaced(`the namespace "${prefix}"`);
    const declared = typeof this.declared === 'number' ? tree.scope(this.declared).bindings : this.declared;
    const earlier = declared.find((binding) => binding[0] === prefix)?.[1] ?? uri;
    if (earlier !== uri)
      raise('XTDE0430', `an element cannot bind the prefix "${prefix}" to both ${earlier} and ${uri}`);
    this.declared = [...declared, [prefix, uri]];
  }

  comment(value: string): void {
    this.isAfterValue = false;
    if (this.depth === 0) this.leaf(Kind.Comment, 0, value);
    else this.output.comment(value);
  }

  instruction(target: string, value: string, baseUri = ''): void {
    this.isAfterValue = false;
    if (this.depth > 0) this.output.instruction(target, value);
    else {
      const { type, label } = this.machine.tree.names.name(Kind.Instruction, '', target, '');
      this.collect(this.builder.leaf(type, label, value, baseUri));
    }
  }

  /** A deep copy. `baseUri` is that of the copy, if it has no parent. */
  copy(node: number, baseUri = ''): void {
    const { tree } = this.machine;
    const kind = tree.kind(node);
    this.isAfterValue = false;
    if (kind === Kind.Attribute) this.attributeFrom(tree.name(node), node);
    else if (kind === Kind.Namespace) this.namespace(tree.name(node).local, tree.value(node));
    else if (this.depth > 0) this.output.copy(node);
    else if (kind > Kind.Element)
      this.collect(this.builder.leaf(tree.type[node], tree.label[node], tree.value(node), baseUri));
    else {
      this.builder.begin();
      if (kind === Kind.Root) this.builder.startDocument();
      this.builder.copy(node);
      if (kind === Kind.Root) this.builder.endElement();
      this.collect(this.builder.finish(baseUri));
    }
  }

  /** Whether a node that is made now has no parent. */
  get isAtTop(): boolean {
    return this.depth === 0;
  }

  /** Frees the trees from `mark` on, unless they have been collected or `kept` holds them. */
  release(mark: number, kept?: Sequence): void {
    if (this.depth > 0 || this.items.length === 0) release(this.machine, mark, kept);
  }

  private get builder(): Builder {
    return this.output as Builder;
  }

  private open(baseUri: string, declared: readonly Binding[] | number): void {
    this.isAfterValue = false;
    this.declared = declared;
    if (this.depth++ > 0) return;
    this.baseUri = baseUri;
    this.builder.begin();
  }

  private collect(item: Item): void {
    if (this.items.push(item) > this.machine.limits.items) throw this.machine.exceeded('items');
  }

  private leaf(type: number, label: number, value: string): number {
    const node = this.builder.leaf(type, label, value);
    this.collect(node);
    return node;
  }

  private flatten(item: FunctionItem): void {
    if (item instanceof XdmArray) for (const member of item.members()) this.sequence(member);
    else {
      const isWritten = this.isResult && this.depth === 1;
      const hint = isWritten
        ? 'write it with <xsl:output method="json"/> or "adaptive"'
        : 'use serialize(), or look up its values';
      raise(
        isWritten ? 'SENR0001' : 'XTDE0450',
        `${describeItem(this.machine.tree, item)} cannot be the content of a node`,
        hint,
      );
    }
  }

  private misplaced(what: string): never {
    if (this.depth === this.documentDepth)
      raise('XTDE0420', `${what} needs an element, and cannot belong to a document`);
    raise('XTDE0410', `${what} comes after the children of its element`, 'write attributes and namespaces first');
  }
}

export const collector = (machine: Machine): Receiver => new Receiver(machine, machine.part(Builder), false);
