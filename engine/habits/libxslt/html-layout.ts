import type { OutputBuffer } from '../../output/buffer.js';
import { Trait } from '../../output/dialect.js';
import { Child, type Frame } from '../../output/frame.js';
import type { Layout } from '../../output/layout.js';
import { LIBXML_LOOK_BACK } from './xml.js';

const LINE_FEED = 0x0a;
const LESS_THAN = 0x3c;

/**
 * libxml2's line breaks in HTML: after a block, and inside the tags of a block that has several children, but never
 * beside text. It also drops the content of a void element. A frame's `mark` is the position of its content.
 */
export class LibxmlHtmlLayout implements Layout {
  constructor(
    private readonly buffer: OutputBuffer,
    private readonly indent: boolean,
  ) {
    buffer.keepEditable(indent ? LIBXML_LOOK_BACK : 4096);
  }

  element(parent: Frame, element: Frame): void {
    this.add(parent, element.traits & Trait.Block ? Child.Block : Child.Inline);
    element.last = Child.None;
    element.children = 0;
  }

  leaf(parent: Frame): void {
    this.add(parent, Child.Inline);
  }

  text(parent: Frame): void {
    if (parent.last === Child.Text) return;
    if (parent.children++ === 0) parent.mark = this.buffer.position;
    parent.last = Child.Text;
  }

  end(element: Frame): void {
    const { buffer } = this;
    const start = element.mark - buffer.sent;
    if (element.traits & Trait.Void) buffer.at = start < 0 ? buffer.at : start;
    else if (element.last === Child.Text || !this.breaksInside(element)) return;
    else if (element.children > 1) buffer.byte(LINE_FEED);
    // The break before the first child was written in the belief that a second would come.
    else if (start >= 0) buffer.remove(start, start + 1);
  }

  prepend(element: Frame, tail: number, start: number): void {
    const { buffer } = this;
    if (this.breaksInside(element)) {
      buffer.byte(LINE_FEED);
      buffer.moveTail(buffer.at - 1, tail, tail);
    } else if (this.indent && start < tail && buffer.bytes[start] === LESS_THAN) buffer.byte(LINE_FEED);
    buffer.moveTail(tail, start, start);
    element.mark = buffer.sent + start;
    if (element.children++ === 0) element.last = Child.Block;
  }

  private breaksInside({ traits }: Frame): boolean {
    return this.indent && (traits & (Trait.Block | Trait.Compact)) === Trait.Block;
  }

  private add(parent: Frame, child: Child): void {
    const { buffer } = this;
    if (parent.children++ === 0) {
      parent.mark = buffer.position;
      if (this.breaksInside(parent)) buffer.byte(LINE_FEED);
    } else if (parent.last === Child.Block && this.indent && parent.depth > 0 && !(parent.traits & Trait.Compact)) {
      buffer.byte(LINE_FEED);
    }
    parent.last = child;
  }
}
