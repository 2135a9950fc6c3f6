import type { OutputBuffer } from '../../output/buffer.js';
import { Trait } from '../../output/dialect.js';
import { Child, type Frame } from '../../output/frame.js';
import { breakLine } from '../../output/layout.js';
import { LINE_LENGTH, type ResultLayout } from './xml-layout.js';

/** Breaks lines beside the elements that are not inline, and fills text. */
export class HtmlLayout implements ResultLayout {
  readonly shapesText = true;
  /** The frame whose last node is a comment or a processing instruction. Its `last` is for the node before. */
  private afterLeaf: Frame | undefined = undefined;
  /** How things stood before the last element. */
  private beforeElement = { at: 0, last: Child.None, afterLeaf: undefined as Frame | undefined };

  constructor(
    private readonly buffer: OutputBuffer,
    private readonly width: number,
  ) {}

  element(parent: Frame, element: Frame): void {
    const { beforeElement } = this;
    beforeElement.at = this.buffer.at;
    beforeElement.last = parent.last;
    beforeElement.afterLeaf = this.afterLeaf;
    const isBlock = (element.traits & Trait.Block) !== 0;
    if (isBlock && parent.last !== Child.Inline) this.addBreak(parent, parent.depth);
    parent.last = isBlock ? Child.Block : Child.Inline;
    element.last = Child.None;
    element.traits |= parent.traits & Trait.Preformatted;
    this.afterLeaf = undefined;
  }

  leaf(parent: Frame): void {
    const followsElement = parent.last >= Child.Inline && this.afterLeaf !== parent;
    if (followsElement && parent.traits & Trait.Block) this.addBreak(parent, parent.depth);
    this.afterLeaf = parent;
  }

  text(parent: Frame): void {
    parent.last = Child.Text;
  }

  /** A line feed, or a space that ends a long line, becomes a line break in place of the spaces after it. */
  shape(parent: Frame, text: string): string {
    if (parent.traits & (Trait.Preformatted | Trait.Cdata)) return text;
    const lineBreak = `\n${' '.repeat(this.width * parent.depth)}`;
    let shaped = '';
    let from = 0;
    for (let index = 0, column = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit === 0x0a || (unit === 0x20 && column > LINE_LENGTH)) {
        shaped += text.slice(from, index) + lineBreak;
        while (text.charCodeAt(index + 1) === 0x20) index++;
        from = index + 1;
        column = 0;
      } else if ((unit & 0xfc00) !== 0xdc00) column++;
    }
    return shaped + text.slice(from);
  }

  end(element: Frame): void {
    const followsBlock = element.last === Child.Block && this.afterLeaf !== element;
    if (followsBlock && element.traits & Trait.Block) this.addBreak(element, element.depth - 1);
    this.afterLeaf = undefined;
  }

  retract(parent: Frame): void {
    ({ at: this.buffer.at, last: parent.last, afterLeaf: this.afterLeaf } = this.beforeElement);
  }

  /** Tags are not wrapped, no element is put before others, and no line is broken outside the elements. */
  doctype(): void {}
  tag(): void {}
  prepend(): void {}
  finish(): void {}

  private addBreak(parent: Frame, depth: number): void {
    if (parent.depth > 0 && !(parent.traits & Trait.Preformatted)) breakLine(this.buffer, 1, this.width * depth);
  }
}
