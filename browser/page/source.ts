/** The XML page as it was written, without the polyfill's own element. */
import { markupOf } from '../markup.js';

const SCRIPT = /<((?:[\w.-]+:)?script)\s[^<>]*?(?:\/>|>\s*<\/\1\s*>)/g;

/**
 * A DOM has lost what the DTD says of IDs and external entities, so the text is asked for again, from the cache if
 * possible. It counts only if it parses to the same elements: the page may be the reply to a form.
 */
async function originalText(): Promise<string | undefined> {
  const response = await fetch(document.URL, { cache: 'force-cache', mode: 'same-origin' });
  const text = new TextDecoder(document.characterSet).decode(await response.arrayBuffer());
  for (const { 0: element, index } of text.matchAll(SCRIPT)) {
    const rest = text.slice(0, index) + text.slice(index + element.length);
    const { documentElement } = new DOMParser().parseFromString(rest, 'application/xml');
    if (documentElement.isEqualNode(document.documentElement)) return rest;
  }
  return undefined;
}

export async function pageMarkup(script: Element): Promise<string> {
  script.remove();
  document.normalize();
  return (document.doctype && (await originalText().catch(() => undefined))) || markupOf(document);
}
