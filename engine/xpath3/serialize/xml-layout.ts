import { Byte, isSpace } from '../../base/bytes.js';
import type { OutputBuffer } from '../../output/buffer.js';
import { Trait } from '../../output/dialect.js';
import { Child, type Frame } from '../../output/frame.js';
import { breakLine, type Layout } from '../../output/layout.js';

/** The white space that Saxon adds. */
export interface ResultLayout extends Layout {
  /** Whether text must be shown to `shape`, unless it is short and has no line feed. */
  readonly shapesText: boolean;
  /** The text to write in place of this one. */
  shape(parent: Frame, text: string): string;
  /** The start tag is complete, but for its end. Its attributes begin at offset `attributes`. */
  tag(element: Frame, attributes: number): void;
  /** Called before a DOCTYPE, which ends its own line. */
  doctype(root: Frame): void;
  /** Forgets the last element, whose start tag has been removed, with the white space before it. */
  retract(parent: Frame): void;
  finish(root: Frame): void;
}

export const LINE_LENGTH = 80;
/** So much white space can be taken back. */
const LOOK_BACK = 32 * 1024;
/** What an attribute counts for, beyond the characters that it is written with. */
const ATTRIBUTE_WEIGHT = 4;
/** The shortest attribute, with its space, has five characters. */
const ALWAYS_FITS = (LINE_LENGTH * 5) / (5 + ATTRIBUTE_WEIGHT);

/**
 * Begins a line for each node that no text precedes, in place of any white space that does. A frame's `last` is
 * `Block` after an element, `Text` after text that is not white space, and `None` before either.
 */
export class XmlLayout implements ResultLayout {
  /** The position of the text at the end of the buffer, or -1. */
  private textStart = -1;
  /** The positions of the last two parts that this text was written in. */
  private earlierPart = -1;
  private lastPart = -1;
  /** The offset of the open start tag. */
  private tagStart = 0;
  /** The offset of the space before each declaration and attribute of that tag. */
  private readonly spaces: number[] = [];

  constructor(
    private readonly buffer: OutputBuffer,
    private readonly width: number,
    /** Whether something precedes the root's first node that should end its line. */
    private breaksFirst: boolean,
    /** A character that is mapped to white space is not white space. */
    readonly shapesText: boolean,
  ) {
    buffer.keepEditable(LOOK_BACK);
  }

  element(parent: Frame, element: Frame): void {
    const last = this.settle(parent);
    if (last === Child.Block || (last === Child.None && parent.depth > 0)) this.addBreak(parent, parent.depth);
    this.textStart = -1;
    this.tagStart = this.buffer.at;
    parent.last = Child.Block;
    element.last = Child.None;
    element.traits |= parent.traits & Trait.Preformatted;
  }

  leaf(parent: Frame): void {
    this.breakAfterElement(parent, parent.depth);
  }

  text(parent: Frame): void {
    this.dropEarlierSpace(parent);
    this.earlierPart = this.textStart < 0 ? -1 : this.lastPart;
    this.lastPart = this.buffer.position;
    if (this.textStart < 0) this.textStart = this.lastPart;
  }

  shape(parent: Frame, text: string): string {
    if (/[^ \t\r\n]/.test(text)) {
      parent.last = Child.Text;
      this.breaksFirst = false;
    }
    return text;
  }

  end(element: Frame): void {
    this.breakAfterElement(element, element.depth - 1);
  }

  /** Gives each attribute of a long tag a line. */
  tag(element: Frame, attributes: number): void {
    const { buffer } = this;
    const start = this.tagStart + element.encodedName.start.length;
    if (buffer.at - start <= ALWAYS_FITS || element.traits & Trait.Preformatted) return;
    const count = this.measure(start, attributes);
    if (count < 2) return;
    const indentation = this.width * (element.depth - 1) + element.encodedName.name.text.length + 2;
    buffer.reserve((count - 1) * indentation);
    const { bytes } = buffer;
    let from = buffer.at;
    buffer.at += (count - 1) * indentation;
    for (let index = count - 1, to = buffer.at; index > 0; index--) {
      for (const space = this.spaces[index]; from > space; ) bytes[--to] = bytes[--from];
      for (let spaces = 1; spaces < indentation; spaces++) bytes[--to] = Byte.Space;
      bytes[--to] = Byte.LineFeed;
    }
  }

  doctype(root: Frame): void {
    this.leaf(root);
    root.last = Child.None;
  }

  finish(root: Frame): void {
    this.leaf(root);
  }

  /** The xml method neither adds nor removes an element. */
  prepend(): void {}
  retract(): void {}

  /** Returns the number of attributes and declarations, or 0 if they fit in a line. A reference counts as one. */
  private measure(start: number, attributes: number): number {
    const { bytes, at: end } = this.buffer;
    let count = 0;
    let length = 0;
    let quote = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if ((byte & 0xc0) !== 0x80) length += byte >= 0xf0 ? 2 : 1;
      if (byte > Byte.Apostrophe) continue;
      if (quote === 0 && byte === Byte.Space) {
        this.spaces[count++] = at;
        if (at >= attributes) length += ATTRIBUTE_WEIGHT;
      } else if (quote === 0) quote = byte;
      else if (byte === quote) quote = 0;
      else if (byte === Byte.Ampersand)
        while (bytes[at] !== Byte.Semicolon && bytes[at + 1] !== quote && at < end) at++;
    }
    return length > LINE_LENGTH ? count : 0;
  }

  /** Looks at the text that has just been written, and returns the frame's `last`. */
  private settle(frame: Frame): Child {
    this.dropEarlierSpace(frame);
    if (this.breaksFirst) frame.last = Child.Block;
    this.breaksFirst = false;
    if (this.textStart >= 0) {
      const { bytes, at: end, sent } = this.buffer;
      let at = this.textStart - sent;
      if (at >= 0) while (at < end && isSpace(bytes[at])) at++;
      if (at < end) frame.last = Child.Text;
    }
    return frame.last;
  }

  /** Of two parts in a row that are only white space, Saxon keeps the second. */
  private dropEarlierSpace({ traits }: Frame): void {
    const { buffer } = this;
    const [start, middle] = [this.earlierPart - buffer.sent, this.lastPart - buffer.sent];
    if (this.textStart < 0 || start < 0 || middle === buffer.at || this.shapesText || traits & Trait.Preformatted)
      return;
    for (let at = start; at < buffer.at; at++) if (!isSpace(buffer.bytes[at])) return;
    buffer.bytes.copyWithin(start, middle, buffer.at);
    buffer.at -= middle - start;
    this.lastPart = this.earlierPart;
    this.earlierPart = -1;
  }

  private breakAfterElement(parent: Frame, depth: number): void {
    if (this.settle(parent) === Child.Block) this.addBreak(parent, depth);
    this.textStart = -1;
  }

  private addBreak(parent: Frame, depth: number): void {
    if (parent.traits & Trait.Preformatted) return;
    if (this.textStart >= 0) this.buffer.at = this.textStart - this.buffer.sent;
    breakLine(this.buffer, 1, this.width * depth);
  }
}
