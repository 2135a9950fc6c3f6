import type { OutputBuffer } from './buffer.js';
import type { Dialect } from './dialect.js';
import type { Frame } from './frame.js';
import type { Layout } from './layout.js';
import type { Plan } from './plan.js';
import type { StartTag } from './start-tag.js';

const localName = (frame: Frame | undefined): string | undefined => frame?.encodedName?.name.local.toLowerCase();

/** Sees that a page's head names its encoding once: it corrects the head's own meta element, or else adds one. */
export class ContentType {
  /** The page's head, while it is open and has not named the encoding. */
  private head: Frame | undefined = undefined;
  private hasSeenHead = false;
  /** The position of the head's content. */
  private start = 0;

  constructor(
    private readonly buffer: OutputBuffer,
    private readonly dialect: Dialect,
    private readonly plan: Plan,
  ) {}

  /** Called with a complete start tag, before its `>`. */
  inspect(element: Frame, tag: StartTag): void {
    const name = localName(element);
    if (name === 'html' && element.depth === 1 && !this.hasSeenHead) this.start = this.buffer.position;
    const isStray = name === 'meta' && element.depth === 2 && localName(element.outer) === 'html';
    if (isStray && this.dialect.metaStandsForHead && !this.hasSeenHead) {
      this.hasSeenHead = this.buffer.isPinned = true;
      this.head = element.outer;
    }
    if (name === 'head' && !this.hasSeenHead) {
      if (element.depth > 2 || (element.depth === 2 && localName(element.outer) !== 'html')) return;
      this.hasSeenHead = true;
      this.head = element;
      this.buffer.isPinned = true;
      this.start = this.buffer.position;
    } else if (name === 'meta' && this.head !== undefined && element.outer === this.head) {
      const { serialization, encoding } = this.plan;
      if (serialization.adoptMeta(tag, this.content(), encoding, this.dialect)) this.release();
    }
  }

  isDueIn(element: Frame): boolean {
    return element === this.head;
  }

  /** Called at the end of the head. */
  add(head: Frame, layout: Layout | undefined): void {
    const { buffer } = this;
    const tail = buffer.at;
    // Attributes may have been added since the start tag was inspected, but none with a `>`.
    const start = this.start < buffer.sent ? tail : buffer.bytes.indexOf(0x3e, this.start - buffer.sent) + 1;
    const { metaHasCharset, metaEnd } = this.dialect;
    const attributes = metaHasCharset
      ? `charset="${this.plan.encoding}"`
      : `http-equiv="Content-Type" content="${this.content()}"`;
    buffer.ascii(`<meta ${attributes}${metaEnd}`);
    if (layout === undefined) buffer.moveTail(tail, start, start);
    else layout.prepend(head, tail, start);
    this.release();
  }

  private content(): string {
    const { serialization, settings, encoding } = this.plan;
    const mediaType = serialization.metaMediaType(settings).replace(/[^ -~]|["&<>]/gu, (c) => `&#${c.codePointAt(0)};`);
    return `${mediaType}; charset=${encoding}`;
  }

  private release(): void {
    this.head = undefined;
    this.buffer.isPinned = false;
  }
}
