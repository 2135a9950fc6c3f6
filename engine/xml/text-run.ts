import { moveDown, skipSpace } from '../base/bytes.js';
import { Kind, ValueFlag } from '../tree/kind.js';
import type { Tree } from '../tree/tree.js';

/**
 * Gathers a text node that comes in parts: around references, line ends, CDATA sections and the edges of entities.
 * Parts are moved together in the heap, over the markup between them; those of different inputs are joined as strings.
 */
export class TextRun {
  isOpen = false;
  /** What came before the bytes from `start` to `end`. */
  private earlier = '';
  private start = 0;
  private end = 0;
  /** Whether those bytes are in the present input, so that more can be moved up to them. */
  private isExtensible = false;
  private flags = 0;

  constructor(private readonly tree: Tree) {}

  append(start: number, end: number, flags: number): void {
    if (start === end) return;
    if (this.isExtensible) {
      this.end = moveDown(this.tree.heap.bytes, this.end, start, end);
    } else {
      this.beginPart();
      this.start = start;
      this.end = end;
      this.isExtensible = true;
    }
    this.flags &= flags;
  }

  appendString(text: string): void {
    if (text === '') return;
    this.beginPart();
    this.earlier += text;
    this.flags = 0;
  }

  /** To be called on entering or leaving an entity. */
  changeInput(): void {
    this.isExtensible = false;
  }

  isWhiteSpace(): boolean {
    return skipSpace(this.tree.heap.bytes, this.start) >= this.end && !/[^ \t\r\n]/.test(this.earlier);
  }

  addTo(parent: number): void {
    const { tree } = this;
    if (this.earlier === '') {
      tree.add(Kind.Text, 0, parent, this.start, this.end - this.start, this.flags);
    } else {
      this.beginPart();
      tree.add(Kind.Text, 0, parent, ~(tree.strings.push(this.earlier) - 1), 0, this.flags & ValueFlag.Cdata);
    }
    this.discard();
  }

  discard(): void {
    this.isOpen = false;
    this.isExtensible = false;
    this.earlier = '';
    this.end = this.start;
  }

  private beginPart(): void {
    if (!this.isOpen) this.flags = ValueFlag.Ascii | ValueFlag.Plain | ValueFlag.Cdata;
    else if (this.end > this.start) this.earlier += this.tree.heap.utf8(this.start, this.end - this.start);
    this.isOpen = true;
    this.isExtensible = false;
    this.end = this.start;
  }
}
