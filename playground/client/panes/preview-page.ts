/** Makes the text of a result into the HTML of its preview. */
import type { ResultDocument, Span } from '../../../browser/workbench/protocol.js';

export const MARK = 'data-xsltkit-part';
/** The elements in which a comment would be read as text. */
const TEXT_ONLY = /^<(?:script|style|title|textarea|xmp|iframe|noembed|noframes|plaintext)[\s>]/i;
const TAG_NAME = /<[^\s/>]+/y;
const XML_ONLY = /<!--.*?-->|<!\[CDATA\[(.*?)\]\]>|<([^\s/<>!?]+)(?:\s(?:"[^"]*"|'[^']*'|[^<>"'])*)?\/>/gs;
const NOT_OUR_MARKUP = new RegExp(`<(?!!--${MARK} )`, 'g');
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;

/** The page, with the index of each part on its element or in a comment before its text. */
function numbered(text: string, parts: readonly Span<unknown>[]): string {
  let [page, at, plainUntil] = ['', 0, 0];
  for (const [index, { kind, from, to }] of parts.entries()) {
    if (from < plainUntil) continue;
    if (kind === 'element') {
      TAG_NAME.lastIndex = from;
      const end = TAG_NAME.test(text) ? TAG_NAME.lastIndex : from;
      page += `${text.slice(at, end)} ${MARK}="${index}"`;
      at = end;
      if (TEXT_ONLY.test(text.slice(from, end + 1))) plainUntil = to;
    } else if (kind === 'text') {
      // Text that was written without escaping may open a tag, or a script, that later text goes on with.
      const written = text.slice(from, to);
      if (/<[^>]*$|<(?:script|style|textarea|title|!--)/i.test(written)) plainUntil = text.length;
      else if (written.trim() !== '' && !written.includes('<')) {
        // A line feed at the start of a pre element is dropped, but not if a comment comes before it.
        const start = text[from] === '\n' ? from + 1 : from;
        page += `${text.slice(at, start)}<!--${MARK} ${index}-->`;
        at = start;
      }
    }
  }
  return page + text.slice(at);
}

/** A frame's text is read as HTML, where `<title/>` only opens an element and CDATA is a comment. */
function asHtml(xml: string): string {
  return xml.replace(XML_ONLY, (whole, cdata?: string, name?: string) => {
    if (cdata !== undefined) return cdata.replaceAll('&', '&amp;').replace(NOT_OUR_MARKUP, '&lt;');
    return name === undefined || VOID.test(name) ? whole : `${whole.slice(0, -2)}></${name}>`;
  });
}

export function pageOf({ text, method }: ResultDocument, parts: readonly Span<unknown>[]): string {
  const page = numbered(text, parts);
  return method === 'xml' || method === 'xhtml' ? asHtml(page) : page;
}
