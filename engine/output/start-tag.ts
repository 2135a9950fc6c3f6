import { latin1Text, writeLatin1 } from '#platform';
import type { OutputBuffer } from './buffer.js';

/** An attribute as it was written. Offsets are into the buffer. */
interface WrittenAttribute {
  readonly name: string;
  /** Still escaped. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const ATTRIBUTE = / ([^ =]+)(?:="([^"]*)"|='([^']*)')?/gy;

/**
 * The attributes of the open start tag, read back from the buffer. Few tags need this, so the rest need not note
 * where their attributes are. Names and values are bytes, one to a character.
 */
export class StartTag {
  readonly attributes: WrittenAttribute[] = [];

  constructor(
    private readonly buffer: OutputBuffer,
    start: number,
    readonly hasDeclarations: boolean,
  ) {
    for (const match of latin1Text(buffer.bytes, start, buffer.at).matchAll(ATTRIBUTE)) {
      const at = start + match.index;
      this.attributes.push({ name: match[1], value: match[2] ?? match[3] ?? '', start: at, end: at + match[0].length });
    }
    this.start = start;
  }

  private readonly start: number;

  /** `name` is in lower case, and matches any case. */
  find(name: string): WrittenAttribute | undefined {
    return this.attributes.find((attribute) => attribute.name.toLowerCase() === name);
  }

  /** Adds an attribute at the end. The value is already escaped. */
  append(name: string, value: string): void {
    const { buffer } = this;
    const markup = ` ${name}="${value.replaceAll('"', '&quot;')}"`;
    buffer.reserve(markup.length);
    buffer.at += writeLatin1(buffer.bytes, buffer.at, markup);
  }

  /** Leaves the attributes with these indexes, in this order. Offsets are then out of date. */
  keep(indexes: readonly number[]): void {
    const { buffer, attributes } = this;
    const written = latin1Text(buffer.bytes, this.start, buffer.at);
    const kept = indexes.map((index) =>
      written.slice(attributes[index].start - this.start, attributes[index].end - this.start),
    );
    buffer.at = this.start + writeLatin1(buffer.bytes, this.start, kept.join(''));
  }

  /** As `append`, at the start. Offsets are then out of date. */
  prepend(name: string, value: string): void {
    const tail = this.buffer.at;
    this.append(name, value);
    this.buffer.moveTail(tail, this.start, this.start);
  }

  /** The offsets of later attributes are then out of date. */
  replace({ name, start, end }: WrittenAttribute, value: string): void {
    const tail = this.buffer.at;
    this.append(name, value);
    this.buffer.moveTail(tail, start, end);
  }
}
