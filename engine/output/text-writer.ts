import { Kind, TypeBits, ValueFlag } from '../tree/kind.js';
import type { Tree } from '../tree/tree.js';
import type { OutputBuffer } from './buffer.js';
import { encodedText } from './encoded-names.js';
import type { Escaper } from './escaper.js';
import type { LiteralText, ResultFormat, Writer } from './output.js';

/** The text method: the text nodes, and nothing else (XSLT 1.0, section 16.3). */
export class TextWriter implements Writer {
  private isOpen = false;

  constructor(
    private readonly tree: Tree,
    private readonly buffer: OutputBuffer,
    private readonly escaper: Escaper,
    private readonly format: ResultFormat,
  ) {}

  startElement(): void {
    this.isOpen = true;
  }

  startLiteral(): void {
    this.isOpen = true;
  }

  startCopy(): void {
    this.isOpen = true;
  }

  endElement(): void {
    this.isOpen = false;
  }

  attribute(): boolean {
    return this.isOpen;
  }

  attributeFrom(): boolean {
    return this.isOpen;
  }

  namespace(): boolean {
    return this.isOpen;
  }

  text(value: string): void {
    if (value === '') return;
    this.isOpen = false;
    this.escaper.string(this.buffer, value);
    this.buffer.drain();
  }

  literalText(literal: LiteralText): void {
    if (literal.text === '') return;
    this.isOpen = false;
    this.buffer.put(encodedText(literal, this.escaper));
    this.buffer.drain();
  }

  textFrom(node: number): void {
    const { type, size, end } = this.tree;
    if ((type[node] & TypeBits.KindMask) > Kind.Element) this.leaf(node);
    else {
      for (let inner = node + 1 + size[node], last = end[node]; inner < last; inner++) {
        if (type[inner] === Kind.Text) this.leaf(inner);
      }
    }
  }

  rawText(value: string): void {
    this.text(value);
  }

  comment(): void {
    this.isOpen = false;
  }

  instruction(): void {
    this.isOpen = false;
  }

  copy(node: number): void {
    const kind = this.tree.kind(node);
    if (kind <= Kind.Text) this.textFrom(node);
    if (this.tree.end[node] > node + 1 || kind !== Kind.Root) this.isOpen = false;
  }

  finish(): ResultFormat {
    this.buffer.close();
    return this.format;
  }

  private leaf(leaf: number): void {
    const { tree, buffer } = this;
    const { at } = buffer;
    this.escaper.leaf(buffer, tree, leaf, tree.extra[leaf] | ValueFlag.Plain);
    if (buffer.at > at) this.isOpen = false;
    buffer.drain();
  }
}
