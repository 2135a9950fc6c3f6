import type { ResultFormat } from '../output/output.js';
import { attributeNamed, attributesAfter, isText, type Origin, type Part } from './parts.js';

/** Where a part stands in the text of a result, in UTF-16 units. An element's span holds those of its content. */
export interface Span<From = Origin> {
  readonly kind: 'element' | 'attribute' | 'text' | 'comment' | 'instruction';
  readonly from: number;
  to: number;
  readonly origin: From;
}

const DECLARATION = /<\?xml\s[^>]*\?>\n?/y;
const DOCTYPE = /<!DOCTYPE(?:"[^"]*"|'[^']*'|[^>"'])*>\n?/iy;
const START_TAG = /<([^\s/>!?]+)(?:"[^"]*"|'[^']*'|[^>"'])*>/g;
const END_TAG = /\s*<\/([^\s>]+)>/y;
const ATTRIBUTE = /(?<=\s)([^\s=/>]+)(?:="[^"]*"|='[^']*')?/g;
const ADDED_META = /\s*<meta (?:(charset)="[^"]*"|http-equiv="Content-Type" content="[^"]*") ?\/?>/y;
const REFERENCE = /&#?\w+;/y;

/**
 * Reads a result alongside the parts that it was written from. A writer goes back to indent and to amend what it has
 * written, so offsets that were noted on the way would not hold, and noting them would slow every run.
 */
class Aligner {
  readonly spans: Span[] = [];
  private at = 0;
  private inCdata = false;
  private readonly open: { name: string; span: Span; isEmpty: boolean }[] = [];

  constructor(
    private readonly text: string,
    private readonly parts: readonly Part[],
    private readonly method: ResultFormat['method'],
  ) {}

  align(): void {
    const { parts } = this;
    const isSpelledOut = parts[0]?.kind === 'raw' && this.text.startsWith(parts[0].value);
    if (this.method !== 'text' && !isSpelledOut) {
      this.take(DECLARATION);
      this.take(DOCTYPE);
    }
    for (const [index, part] of parts.entries()) {
      if (isText(part)) this.characters(part);
      else if (this.method === 'text' || part.kind === 'attribute') continue;
      else {
        this.leaveCdata();
        if (part.kind === 'start') this.startTag(index);
        else if (part.kind === 'end') this.endTag();
        else if (part.kind === 'instruction') this.leaf('instruction', `<?${part.name}`, '>', part);
        else if (part.name !== 'hidden') this.leaf('comment', '<!--', '-->', part);
      }
    }
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match !== null) this.at = pattern.lastIndex;
    return match;
  }

  private skip(markup: string): boolean {
    const isThere = this.text.startsWith(markup, this.at);
    if (isThere) this.at += markup.length;
    return isThere;
  }

  private startTag(index: number): void {
    const { parts } = this;
    const tag = this.take(START_TAG);
    if (tag === null) return;
    const span: Span = { kind: 'element', from: tag.index, to: this.at, origin: parts[index].origin };
    this.spans.push(span);
    const attributes = attributesAfter(parts, index);
    for (const { 0: whole, 1: name, index: offset } of tag[0].matchAll(ATTRIBUTE)) {
      const origin = name.startsWith('xmlns') ? undefined : attributeNamed(attributes, name)?.origin;
      const from = tag.index + offset;
      if (origin !== undefined) this.spans.push({ kind: 'attribute', from, to: from + whole.length, origin });
    }
    this.open.push({ name: tag[1], span, isEmpty: tag[0].endsWith('/>') });
    if (/^(?:.*:)?(?:head|html)$/i.test(tag[1]) && this.method !== 'xml')
      this.skipAddedMeta(index + 1 + attributes.length);
  }

  /** A meta element that names the encoding is the serializer's, unless the next part is one of the same form. */
  private skipAddedMeta(next: number): void {
    const { parts, at } = this;
    const meta = this.take(ADDED_META);
    if (meta === null) return;
    while (parts[next]?.kind === 'text' && parts[next].value.trim() === '') next++;
    const attributes = parts[next]?.kind === 'start' ? attributesAfter(parts, next) : [];
    const own = attributeNamed(attributes, meta[1] ?? 'http-equiv');
    if (own !== undefined && (meta[1] !== undefined || own.value.toLowerCase() === 'content-type')) this.at = at;
  }

  private endTag(): void {
    const element = this.open.pop();
    if (element === undefined || element.isEmpty) return;
    const { at } = this;
    // HTML has elements without an end tag.
    if (this.take(END_TAG)?.[1] !== element.name) this.at = at;
    element.span.to = this.at;
  }

  private leaf(kind: Span['kind'], opening: string, closing: string, { value, origin }: Part): void {
    const from = this.text.indexOf(opening, this.at);
    const end = from < 0 ? -1 : this.text.indexOf(closing, from + opening.length + value.length);
    if (end < 0) return;
    this.at = end + closing.length;
    this.spans.push({ kind, from, to: this.at, origin });
  }

  private leaveCdata(): void {
    if (this.inCdata && this.skip(']]>')) this.inCdata = false;
  }

  private characters({ kind, value, origin }: Part): void {
    const isScript = this.method === 'html' && /^(?:script|style)$/i.test(this.open.at(-1)?.name ?? '');
    const isVerbatim = kind === 'raw' || isScript || this.method === 'text';
    let from: number | undefined;
    for (const character of value) {
      if (this.method === 'xml' || this.method === 'xhtml') {
        // Where "]]>" is split over two sections, the first "]]" is text.
        if (!this.text.startsWith(']]]', this.at)) this.leaveCdata();
        if (!isVerbatim && !this.inCdata) this.inCdata = this.skip('<![CDATA[');
      }
      while (this.text[this.at] !== character && /[ \n]/.test(this.text[this.at] ?? '')) this.at++;
      const start = this.at;
      const isEscaped = character === '&' && !isVerbatim && !this.inCdata;
      const isFound = (!isEscaped && this.skip(character)) || this.take(REFERENCE) !== null || this.skip(character);
      if (isFound) from ??= start;
      // A line feed at the start may have been taken for the prolog's.
      else if (character.trim() !== '') break;
    }
    if (from !== undefined) this.spans.push({ kind: 'text', from, to: this.at, origin });
  }
}

/** In the order of their starts. */
export function spansOf(text: string, parts: readonly Part[], method: ResultFormat['method']): Span[] {
  const aligner = new Aligner(text, parts, method);
  aligner.align();
  return aligner.spans;
}
