import { isDeepStrictEqual } from 'node:util';
import iconv from 'iconv-lite';
import { htmlEvents } from './html-events.js';
import { xmlEvents } from './xml-events.js';

/**
 * What two results must share to count as the same.
 * - `text`: the characters.
 * - `xml`: the tree, namespaces in scope included; or, if it is not well-formed, the characters after the declaration.
 * - `indented`: as `xml`, but for white space at the edges of text.
 * - `html`: the tags, attributes and words, but for the meta element that names the encoding.
 */
export type Comparison = 'text' | 'xml' | 'indented' | 'html';

/** Text, or a piece of markup as its kind and parts. */
export type Event = string | string[];

const DECLARATION = /^\s*<\?xml\s[^>]*\?>/;
const NAMED_ENCODING = /(?:^\s*<\?xml[^>]*encoding=["']|<meta[^>]*charset=["']?)([\w.:-]+)/i;

/** The characters of a result, by its byte-order mark or the encoding that it names, with LF line ends. */
export function decodeResult(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = buffer.toString('latin1', 0, 1024);
  const named = /^(\xff\xfe|\xfe\xff)/.test(start) ? 'utf-16' : NAMED_ENCODING.exec(start)?.[1];
  const text = iconv.decode(buffer, named !== undefined && iconv.encodingExists(named) ? named : 'utf-8');
  return (named === undefined && text.includes('\ufffd') ? buffer.toString('latin1') : text).replaceAll('\r\n', '\n');
}

function tidyText(events: Event[], tidy: (text: string) => string): Event[] {
  const merged: Event[] = [];
  for (const event of events) {
    const last = merged.at(-1);
    if (typeof event === 'string' && typeof last === 'string') merged[merged.length - 1] = last + event;
    else merged.push(event);
  }
  return merged.map((event) => (typeof event === 'string' ? tidy(event) : event)).filter((event) => event !== '');
}

/** A form of a result that is equal for results that are the same. None of xsltkit's own code takes part. */
export function canonicalForm(text: string, comparison: Comparison): Event[] {
  if (comparison === 'text') return [text];
  if (comparison === 'html') {
    return tidyText(htmlEvents(text), (words) => words.replace(/[ \t\n]+/g, ' ').replace(/^ | $/g, ''));
  }
  const markup = text.replace(DECLARATION, '').trim();
  const events = xmlEvents(markup);
  if (events === undefined) return [['not well-formed', markup]];
  return tidyText(events, (characters) => (comparison === 'indented' ? characters.trim() : characters));
}

export function sameResult(actual: string, expected: string, comparison: Comparison): boolean {
  return (
    actual === expected || isDeepStrictEqual(canonicalForm(actual, comparison), canonicalForm(expected, comparison))
  );
}
