import { defaultTreeAdapter, type DefaultTreeAdapterTypes as Html, parse, parseFragment } from 'parse5';
import { XsltError } from '../errors.js';
import { type Limits, limitExceeded } from '../limits.js';

/** A browser drops these tags outside a table, so a page that starts with one is read as a template's content is. */
const TABLE_PART =
  /^(?:\s|<!--(?:[^-]|-(?!->)){0,4096}-->){0,4096}<(?:t[rdh]|tbody|thead|tfoot|caption|col|colgroup)[\s/>]/i;
/** Unclosed formatting elements are opened again in every paragraph, so a small page can ask for a great many. */
const SPARE_ELEMENTS = 100_000;

/** Applies the limits while the page is parsed: the parser's time grows with the square of the depth. */
function boundedAdapter(text: string, limits: Limits): typeof defaultTreeAdapter {
  let depth = 0;
  let elements = 0;
  return {
    ...defaultTreeAdapter,
    createElement(name, namespace, attributes) {
      elements += 1 + attributes.length;
      if (elements > limits.nodes) throw limitExceeded('nodes', limits);
      if (elements > SPARE_ELEMENTS + text.length) {
        throw new XsltError('LIMIT_EXCEEDED', 'unclosed formatting tags give the page more nodes than characters');
      }
      return defaultTreeAdapter.createElement(name, namespace, attributes);
    },
    onItemPush() {
      if (++depth > limits.elementDepth) throw limitExceeded('elementDepth', limits);
    },
    onItemPop() {
      depth--;
    },
  };
}

/** Always gives html, head and body. Scripting is off, so that what is in noscript is markup. */
export function parseHtml(text: string, limits: Limits): Html.Document {
  const options = { scriptingEnabled: false, treeAdapter: boundedAdapter(text, limits) };
  if (!TABLE_PART.test(text)) return parse(text, options);
  const page = parse('');
  const [, body] = (page.childNodes[0] as Html.Element).childNodes as Html.Element[];
  body.childNodes = parseFragment(text, options).childNodes;
  return page;
}
