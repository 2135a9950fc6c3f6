/** What a visitor sees in place of a page that cannot be rendered. */
import { XHTML } from '../markup.js';

const TOKEN = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<(?:[^"'>]|"[^"]*"|'[^']*')*>|[^<]+/gs;
const DEEPEST = 40;

/** Gives a line of its own to each tag that follows another. */
function indented(markup: string): string {
  let [text, depth, previous] = ['', 0, ''];
  for (const [token] of markup.matchAll(TOKEN)) {
    if (token.trim() === '') continue;
    if (token.startsWith('</')) depth--;
    if (token[0] === '<' && previous[0] === '<') text += `\n${'  '.repeat(Math.max(0, Math.min(depth, DEEPEST)))}`;
    if (/^<[^/!?]/.test(token) && !token.endsWith('/>')) depth++;
    text += token;
    previous = token;
  }
  return text;
}

/** No policy forbids a style that a script sets. */
function element(name: string, style: string, ...content: (Node | string)[]): HTMLElement {
  const made = document.createElementNS(XHTML, name);
  made.style.cssText = style;
  made.append(...content);
  return made;
}

export function showNotice(notice: string, markup: string): void {
  const paragraph = element('p', 'font-family: sans-serif; padding: 1em; border: 1px solid', notice);
  const source = element('pre', 'white-space: pre-wrap; overflow-wrap: anywhere', indented(markup));
  document.documentElement.replaceWith(element('html', '', element('body', '', paragraph, source)));
}
