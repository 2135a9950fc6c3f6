import type { OutputBuffer } from './buffer.js';
import { Trait } from './dialect.js';
import { Child, type Frame } from './frame.js';
import { breakLine, type Layout, USUAL_WIDTH } from './layout.js';

/**
 * Indents XML, except inside an element that has text. Whether an element has text is known only at its end, so the
 * indenter assumes not, and takes its white space out again when text comes, as far as it has not been sent.
 */
export class Indenter implements Layout {
  /** The position of each line break, up to `count`. A frame's `mark` is the number made before its content. */
  private breaks: number[] = [];
  private count = 0;
  /** The number of breaks, all sent, that were dropped from the list. */
  private dropped = 0;

  constructor(
    private readonly buffer: OutputBuffer,
    lookBack: number,
    private readonly breaksTopLevel: boolean,
    private readonly width = USUAL_WIDTH,
  ) {
    buffer.keepEditable(lookBack);
  }

  element(parent: Frame, element: Frame): void {
    this.breakBefore(parent, parent.depth);
    element.traits |= parent.traits & Trait.Preformatted;
    element.mark = this.dropped + this.count;
  }

  leaf(parent: Frame): void {
    this.breakBefore(parent, parent.depth);
  }

  protected breakBefore(parent: Frame, indentation: number): void {
    if (parent.depth > 0) {
      if (!(parent.traits & Trait.Preformatted)) this.addBreak(indentation);
      return;
    }
    if (this.breaksTopLevel && parent.last === Child.Block) this.buffer.byte(0x0a);
    parent.last = Child.Block;
  }

  text(parent: Frame): void {
    parent.last = Child.Text;
    if (parent.depth === 0 || parent.traits & Trait.Preformatted) return;
    parent.traits |= Trait.Preformatted;
    if (parent.mark < this.dropped + this.count) this.takeBack(Math.max(0, parent.mark - this.dropped));
  }

  end(element: Frame): void {
    if (!(element.traits & Trait.Preformatted)) this.addBreak(element.depth - 1);
  }

  prepend(element: Frame, tail: number, start: number): void {
    const { buffer, breaks } = this;
    const end = buffer.at;
    const isIndented = !((element.outer as Frame).traits & Trait.Preformatted);
    if (isIndented) breakLine(buffer, element.depth, this.width);
    buffer.moveTail(end, tail, tail);
    const added = buffer.at - tail;
    buffer.moveTail(tail, start, start);
    const first = Math.max(0, element.mark - this.dropped);
    for (let index = first; index < this.count; index++) breaks[index] += added;
    if (!isIndented) return;
    breaks.splice(first, 0, buffer.sent + start);
    this.count++;
  }

  protected addBreak(depth: number): void {
    const { buffer } = this;
    if ((this.count & 0x3fff) === 0x3fff) this.dropSent();
    this.breaks[this.count++] = buffer.position;
    breakLine(buffer, depth, this.width);
  }

  private dropSent(): void {
    let sent = 0;
    while (sent < this.count && this.breaks[sent] < this.buffer.sent) sent++;
    if (sent === 0) return;
    this.breaks = this.breaks.slice(sent, this.count);
    this.count -= sent;
    this.dropped += sent;
  }

  private takeBack(first: number): void {
    const { buffer, breaks, count } = this;
    const { bytes, sent } = buffer;
    let index = first;
    while (index < count && breaks[index] < sent) index++;
    this.count = index;
    if (index === count) return;
    let to = breaks[index] - sent;
    for (; index < count; index++) {
      let from = breaks[index] - sent + 1;
      const end = index + 1 < count ? breaks[index + 1] - sent : buffer.at;
      while (from < end && bytes[from] === 0x20) from++;
      if (end - from > 64) {
        bytes.copyWithin(to, from, end);
        to += end - from;
      } else while (from < end) bytes[to++] = bytes[from++];
    }
    buffer.at = to;
  }
}
