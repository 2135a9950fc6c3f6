/** A rendered page has a new global object, so its scripts need the polyfill to be loaded once more. */
import { XHTML } from '../markup.js';
import { writeIn } from './encoding.js';
import { isRevisit, keepScrollPosition } from './scroll.js';

/** It marks the copy, and says whether the visitor has been here before. */
const COPY_MARK = 'data-xsltkit-copy';
const ENCODING_MARK = 'data-xsltkit-encoding';

const BETWEEN = '(?:\\s|<!--.*?-->|<[!?][^>]*>)*';
const tag = (name: string): string => `(?:${BETWEEN}<${name}(?:\\s[^>]*)?>)?`;
/** Up to where the head's content starts, or would. The html method escapes `>` in attributes. */
const BEFORE_HEAD_CONTENT = new RegExp(`^(?:${BETWEEN}<!doctype[^>]*>)?${tag('html')}${tag('head')}`, 'is');

export function withCopyOf(script: HTMLScriptElement, html: string, encoding: string): string {
  const copy = document.implementation.createHTMLDocument().createElementNS(XHTML, 'script');
  const { src, nonce, integrity, crossOrigin: crossorigin } = script;
  for (const [name, value] of Object.entries({ src, nonce, integrity, crossorigin })) {
    if (value) copy.setAttribute(name, value);
  }
  copy.setAttribute(COPY_MARK, `${isRevisit()}`);
  if (encoding !== 'utf-8') copy.setAttribute(ENCODING_MARK, encoding);
  if (!src) copy.textContent = script.textContent;
  return html.replace(BEFORE_HEAD_CONTENT, (start) => start + copy.outerHTML);
}

/** If the script is the copy, it leaves the page. */
export function settleCopy(script: Element): void {
  if (!script.hasAttribute(COPY_MARK)) return;
  script.remove();
  const encoding = script.getAttribute(ENCODING_MARK);
  if (encoding) writeIn(encoding);
  keepScrollPosition(script.getAttribute(COPY_MARK) === 'true');
}
