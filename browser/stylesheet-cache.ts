/** Chromium compiles anew for each transformation, and pages rely on it: they edit a stylesheet between two. */
import { markupOf, markupSource, uriOf } from './markup.js';
import { Stylesheet } from './stylesheet.js';
import { untilChanged } from './until-changed.js';

const MOST_TEXTS = 8;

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

/** The stylesheet that a node is now. */
export const stylesheetOf = untilChanged(compile);
