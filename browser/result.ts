/** Makes DOM nodes of a result's text, as Chromium does. */
import { XsltError } from '../engine/host.js';
import { isHtml, XHTML } from './markup.js';
import type { Result } from './stylesheet.js';

const TEXT_PAGE = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd">
<html xmlns="${XHTML}">
<head><title/></head>
<body>
<pre/>
</body>
</html>`;

/** XML that is not well-formed gives a document with a `parsererror` element. */
export function toDocument({ text, method }: Result): Document {
  const parser = new DOMParser();
  if (method !== 'text') return parser.parseFromString(text, method === 'html' ? 'text/html' : 'application/xml');
  const page = parser.parseFromString(TEXT_PAGE, 'application/xhtml+xml');
  page.getElementsByTagName('pre')[0].textContent = text;
  return page;
}

function rangeIn(context: Node): Range {
  const range = (context.ownerDocument as Document).createRange();
  range.selectNodeContents(context);
  return range;
}

/** Ranges parse the results, since scripts from `innerHTML` would never run. Each is kept: a live one slows the DOM. */
const htmlRanges = new WeakMap<Document, Range>();
let xmlRange: Range | undefined;

function htmlFragment(text: string, owner: Document): DocumentFragment {
  const range =
    htmlRanges.get(owner) ??
    rangeIn((isHtml(owner) ? owner : owner.implementation.createHTMLDocument()).createElement('body'));
  htmlRanges.set(owner, range);
  return range.createContextualFragment(text);
}

function xmlFragment(text: string): DocumentFragment {
  xmlRange ??= rangeIn(document.implementation.createDocument(null, 'result').documentElement);
  try {
    if (!text.includes(XHTML)) return xmlRange.createContextualFragment(text);
    // In a wrapper, or the parser would drop an html, head or body element at the top.
    return rangeIn(xmlRange.createContextualFragment(`<result>${text}</result>`).childNodes[0]).extractContents();
  } catch (cause) {
    if ((cause as Error).name !== 'SyntaxError') throw cause;
    throw new XsltError('OUTPUT_INVALID', 'the result is not a well-formed XML fragment', {
      hint: 'a fragment can have no DOCTYPE, and text with disable-output-escaping must be XML',
    });
  }
}

export function toFragment({ text, method }: Result, owner: Document): DocumentFragment {
  if (method !== 'text') return owner.adoptNode(method === 'html' ? htmlFragment(text, owner) : xmlFragment(text));
  const fragment = owner.createDocumentFragment();
  fragment.append(text);
  return fragment;
}
