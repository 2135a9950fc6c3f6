import type { LiteralText, Output } from '../../output/output.js';
import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';

/** Keeps the text of a result, and discards its other nodes. */
export class DiscardingOutput implements Output {
  kept = '';
  /** Whether there were other nodes. */
  skipped = false;
  private depth = 0;

  constructor(
    private readonly tree: Tree,
    /** Whether the text inside elements is kept. */
    private readonly inElements: boolean,
  ) {}

  startElement(): void {
    this.depth++;
    this.skipped = true;
  }

  startLiteral(): void {
    this.startElement();
  }

  startCopy(): void {
    this.startElement();
  }

  endElement(): void {
    this.depth--;
  }

  attribute(): boolean {
    return this.depth > 0;
  }

  attributeFrom(): boolean {
    return this.attribute();
  }

  namespace(): boolean {
    return this.attribute();
  }

  text(value: string): void {
    if (this.inElements || this.depth === 0) this.kept += value;
  }

  literalText(literal: LiteralText): void {
    this.text(literal.text);
  }

  textFrom(node: number): void {
    this.text(this.tree.stringValue(node));
  }

  rawText(value: string): void {
    this.text(value);
  }

  comment(): void {
    this.skipped = true;
  }

  instruction(): void {
    this.skipped = true;
  }

  copy(node: number): void {
    const { tree } = this;
    const kind = tree.kind(node);
    if (kind === Kind.Root)
      for (let child = node + 1; child < tree.end[node]; child = tree.end[child]) this.copy(child);
    else if (kind === Kind.Text || (kind === Kind.Element && this.inElements)) this.textFrom(node);
    else this.skipped = true;
  }
}
