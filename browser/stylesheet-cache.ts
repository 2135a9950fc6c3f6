/** Chromium compiles anew for each transformation, and pages rely on it: they edit a stylesheet between two. */
import { markupOf, markupSource, uriOf } from './markup.js';
import { Stylesheet } from './stylesheet.js';

const MOST_TEXTS = 8;
const ANY_CHANGE = { subtree: true, childList: true, attributes: true, characterData: true };

const byNode = new WeakMap<Node, { stylesheet: Stylesheet; observer: MutationObserver }>();
/** For pages that parse the same text again and again. The least recently used comes first. */
const byText = new Map<string, Stylesheet>();

function compile(node: Node): Stylesheet {
  const [uri, markup] = [uriOf(node), markupOf(node)];
  const key = `${uri} ${markup}`;
  const stylesheet = byText.get(key) ?? new Stylesheet(markupSource(markup, uri));
  byText.delete(key);
  if (!stylesheet.hasLoads) byText.set(key, stylesheet);
  if (byText.size > MOST_TEXTS) byText.delete(byText.keys().next().value as string);
  return stylesheet;
}

function forget(node: Node): void {
  byNode.get(node)?.observer.disconnect();
  byNode.delete(node);
}

/** The stylesheet that a node is now. */
export function stylesheetOf(node: Node): Stylesheet {
  const known = byNode.get(node);
  if (known?.observer.takeRecords().length === 0) return known.stylesheet;
  forget(node);
  const stylesheet = compile(node);
  const observer = new MutationObserver(() => forget(node));
  observer.observe(node, ANY_CHANGE);
  byNode.set(node, { stylesheet, observer });
  return stylesheet;
}
