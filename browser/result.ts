/** Makes DOM nodes of a result's text, as Chromium does. */
import { XsltError } from '../engine/base/errors.js';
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

/** Unlike those of `innerHTML`, its scripts run when it is inserted. */
function parseWithin(context: Element, text: string): DocumentFragment {
  const range = context.ownerDocument.createRange();
  range.selectNodeContents(context);
  return range.createContextualFragment(text);
}

/** In a wrapper, or the parser would drop an html, head or body element at the top. */
function xmlFragment(text: string, owner: Document): DocumentFragment {
  const holder = owner.implementation.createDocument(null, 'result');
  try {
    const range = holder.createRange();
    range.selectNodeContents(parseWithin(holder.documentElement, `<result>${text}</result>`).childNodes[0]);
    return range.extractContents();
  } catch (cause) {
    if ((cause as Error).name !== 'SyntaxError') throw cause;
    throw new XsltError('OUTPUT_INVALID', 'the result is not a well-formed XML fragment', {
      hint: 'a fragment can have no DOCTYPE, and text with disable-output-escaping must be XML',
    });
  }
}

export function toFragment({ text, method }: Result, owner: Document): DocumentFragment {
  if (method === 'html' && isHtml(owner)) return parseWithin(owner.createElement('body'), text);
  const fragment = owner.createDocumentFragment();
  if (method === 'text') fragment.append(text);
  else if (method === 'html') fragment.append(parseWithin(owner.implementation.createHTMLDocument().body, text));
  else fragment.append(xmlFragment(text, owner));
  return fragment;
}
