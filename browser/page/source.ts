/** The XML page as it was written, without the polyfill's own element. */

import { Kind, Tree } from '../../engine/documents.js';
import { XsltError } from '../../engine/host.js';
import { markupOf, markupSource, XHTML } from '../markup.js';
import { ENVIRONMENT } from '../stylesheet.js';

const SCRIPT = /<((?:[\w.-]+:)?script)\s[^<>]*?(?:\/>|>\s*<\/\1\s*>)/g;

function loadNothing(): never {
  throw new XsltError('NOT_FOUND', 'a browser reads no external entity');
}

/** The names and values of a document's nodes, as a browser's parser sees them. */
function outline(markup: string): string {
  const tree = new Tree(undefined, ENVIRONMENT.limits);
  const root = markupSource(markup, '').read(tree, { ...ENVIRONMENT, loader: { load: loadNothing }, report() {} });
  const parts: string[] = [];
  for (let node = root + 1; node < tree.end[root]; node++) {
    parts.push(`${tree.end[node]} ${tree.name(node).text} ${tree.kind(node) === Kind.Element ? '' : tree.value(node)}`);
  }
  return parts.join('\0');
}

/**
 * A DOM has lost what the DTD says of IDs and external entities, so the text is asked for again, from the cache if
 * possible. It counts only if it parses to the same nodes: the page may be the reply to a form.
 */
async function originalText(markup: string): Promise<string | undefined> {
  const response = await fetch(document.URL, { cache: 'force-cache', mode: 'same-origin' });
  const text = new TextDecoder(document.characterSet).decode(await response.arrayBuffer());
  const shown = outline(markup);
  for (const { 0: element, index } of text.matchAll(SCRIPT)) {
    const rest = text.slice(0, index) + text.slice(index + element.length);
    if (outline(rest) === shown) return rest;
  }
  return undefined;
}

/** The XML page, once it has been parsed. */
export interface Page {
  readonly root: Element;
  readonly markup: string;
  /** What the parser said of a page that is not well-formed. */
  readonly fault: string | undefined;
}

/**
 * Takes the XML out of the document. The parser goes on adding to it, but its scripts do not run and its frames do not
 * load, as under the browser's own XSLT. Undefined if the browser has put its own report of an error there.
 */
export async function takePage(script: Element): Promise<Page | undefined> {
  const root = document.documentElement;
  const stand = document.createElementNS(XHTML, 'html');
  script.remove();
  root.replaceWith(stand);
  for (const type of ['load', 'error']) root.addEventListener(type, (event) => event.stopPropagation(), true);
  if (document.readyState === 'loading') {
    await new Promise((resolve) => document.addEventListener('readystatechange', resolve, { once: true }));
  }
  if (document.documentElement !== stand) return undefined;
  const markup = Array.from(document.childNodes, (node) => markupOf(node === stand ? root : node)).join('');
  const report = stand.querySelector('parsererror');
  return { root, markup, fault: (report?.querySelector('div') ?? report)?.textContent?.trim() };
}

export async function exactMarkup({ markup }: Page): Promise<string> {
  return (document.doctype && (await originalText(markup).catch(() => undefined))) || markup;
}
