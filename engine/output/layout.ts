import type { OutputBuffer } from './buffer.js';
import { Trait } from './dialect.js';
import { Child, type Frame } from './frame.js';

/** Adds white space. Each method is called before the markup in question, with the parent's start tag closed. */
export interface Layout {
  element(parent: Frame, element: Frame): void;
  /** A comment or a processing instruction. */
  leaf(parent: Frame): void;
  text(parent: Frame): void;
  /** Only for an element with content. */
  end(element: Frame): void;
  /** Before `end`: makes the markup at the buffer's end, from offset `tail`, the first child, at offset `start`. */
  prepend(element: Frame, tail: number, start: number): void;
}

export const USUAL_WIDTH = 2;
const SPACES = 0x20202020;
/** Deeper elements are indented no further, so that depth cannot make the result grow as its square. */
const DEEPEST = 30;

/** A line feed and `width` spaces for each level. */
export function breakLine(buffer: OutputBuffer, depth: number, width: number): void {
  const size = 1 + width * Math.min(depth, DEEPEST);
  buffer.reserve(size);
  const { view, at } = buffer;
  view.setUint8(at, 0x0a);
  for (let done = 1; done < size; done += 4) view.setUint32(at + done, SPACES);
  buffer.at = at + size;
}

/** Breaks lines beside HTML's block elements, where white space does not show, and never beside text. */
export class HtmlLayout implements Layout {
  constructor(
    private readonly buffer: OutputBuffer,
    private readonly width = USUAL_WIDTH,
  ) {}

  element(parent: Frame, element: Frame): void {
    element.last = Child.None;
    element.traits |= parent.traits & Trait.Preformatted;
    const isBlock = element.traits & (Trait.Block | (parent.traits & Trait.Metadata));
    this.add(parent, isBlock ? Child.Block : Child.Inline);
  }

  leaf(parent: Frame): void {
    this.add(parent, Child.Inline);
  }

  text(parent: Frame): void {
    parent.last = Child.Text;
  }

  end(element: Frame): void {
    if (element.last === Child.Block && !(element.traits & (Trait.Preformatted | Trait.Void))) {
      breakLine(this.buffer, element.depth - 1, this.width);
    }
  }

  prepend(element: Frame, tail: number, start: number): void {
    const { buffer } = this;
    const end = buffer.at;
    breakLine(buffer, element.depth, this.width);
    buffer.moveTail(end, tail, tail);
    buffer.moveTail(tail, start, start);
    if (element.last === Child.None) element.last = Child.Block;
  }

  private add(parent: Frame, child: Child): void {
    const { last } = parent;
    parent.last = child;
    if (last === Child.Text || parent.traits & Trait.Preformatted || (last === Child.None && parent.depth === 0))
      return;
    if (child === Child.Block || last === Child.Block) breakLine(this.buffer, parent.depth, this.width);
  }
}
