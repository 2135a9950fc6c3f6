import {
  type DefaultTreeAdapterMap,
  defaultTreeAdapter,
  type DefaultTreeAdapterTypes as Html,
  Parser,
  parse,
  type Token,
  Tokenizer,
} from 'parse5';
import { XsltError } from '../../base/errors.js';
import { type Limits, limitExceeded } from '../../base/limits.js';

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

/** Likewise: each attribute of a tag is compared with all those before it. */
class BoundedTokenizer extends Tokenizer {
  constructor(
    parser: Parser<DefaultTreeAdapterMap>,
    private readonly limits: Limits,
  ) {
    super({}, parser);
  }

  protected override _leaveAttrName(): void {
    super._leaveAttrName();
    const { attrs } = this.currentToken as Token.TagToken;
    if (attrs.length > this.limits.attributes) throw limitExceeded('attributes', this.limits);
  }
}

/** Always gives html, head and body. Scripting is off, so that what is in noscript is markup. */
export function parseHtml(text: string, limits: Limits): Html.Document {
  const options = { scriptingEnabled: false, treeAdapter: boundedAdapter(text, limits) };
  const isTablePart = TABLE_PART.test(text);
  const parser = isTablePart ? Parser.getFragmentParser(null, options) : new Parser(options);
  parser.tokenizer = new BoundedTokenizer(parser, limits);
  try {
    parser.tokenizer.write(text, true);
  } catch (error) {
    const { line, col } = parser.tokenizer.preprocessor;
    throw error instanceof XsltError ? Object.assign(error, { line, column: col }) : error;
  }
  if (!isTablePart) return parser.document;
  const page = parse('');
  const [, body] = (page.childNodes[0] as Html.Element).childNodes as Html.Element[];
  body.childNodes = parser.getFragment().childNodes;
  return page;
}
