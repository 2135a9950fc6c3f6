import type { Dialect } from '../../output/dialect.js';
import { type Serialization, shared } from '../../output/serialization.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import type { Instruction } from '../../xml/stylesheet-instruction.js';
import { libxsltAvailability } from '../libxslt/availability.js';
import { compileLibxsltPicture } from '../libxslt/format-number.js';
import { LIBXSLT_HABITS } from '../libxslt/preset.js';
import { LIBXSLT_SERIALIZATION } from '../libxslt/serialization.js';
import { libxmlParseNumber } from '../libxslt/xpath.js';
import type { Habits } from '../standard.js';
import { adoptHtmlMeta, ChromiumHtml } from './html.js';

/** The namespaces in which Chromium has node-set(), its only extension. */
const NODE_SET_NAMESPACES = [
  'http://exslt.org/common',
  'http://icl.com/saxon',
  'http://www.jclark.com/xt',
  'http://xmlsoft.org/XSLT/namespace',
];

function availability(kind: 'element' | 'function', uri: string, local: string): boolean | undefined {
  if (kind === 'function') return uri === '' ? undefined : local === 'node-set' && NODE_SET_NAMESPACES.includes(uri);
  return uri === XSLT_NAMESPACE && local !== 'document' ? libxsltAvailability(kind, uri, local) : false;
}

const STYLESHEET_TYPE = /^(text\/(xsl|xml)|application\/((xhtml|rss|atom)\+)?xml)$/;

/** `media` does not count, nor does `alternate` in an instruction with a title. */
const isApplied = (instruction: Instruction): boolean =>
  STYLESHEET_TYPE.test(instruction.get('type') ?? '') &&
  (instruction.get('alternate') !== 'yes' || Boolean(instruction.get('title')));

/** A lone minus sign, which tables often hold in place of a number, is not zero. */
function parseNumber(text: string): number {
  const value = libxmlParseNumber(text);
  return value === 0 && /^\s*-(?![\d.])/.test(text) ? Number.NaN : value;
}

/** Chromium's libxslt adds half a unit and takes off the remainder. A binary hundredth is too large, so 0.375 gives 0.37. */
function roundByRemainder(size: number, scale: number): number {
  const raised = size + 0.5 / scale;
  return raised - (raised % (1 / scale));
}

const dialects = new Map<string, Dialect>();

const serialization: Serialization = {
  ...LIBXSLT_SERIALIZATION,
  dialect: (method, settings, charset) =>
    method === 'html'
      ? shared(dialects, charset.name, () => new ChromiumHtml(charset))
      : LIBXSLT_SERIALIZATION.dialect(method, settings, charset),
  adoptMeta: (tag, content, encoding, dialect) =>
    dialect.method === 'html'
      ? adoptHtmlMeta(tag, encoding)
      : LIBXSLT_SERIALIZATION.adoptMeta(tag, content, encoding, dialect),
  // It would become text at the end of the page's body.
  endsWithLineFeed: () => false,
};

/** `compat: 'browser'`: Chromium ran libxslt without EXSLT, and with a collation of its own for xsl:sort. */
export const BROWSER_HABITS: Habits = {
  ...LIBXSLT_HABITS,
  name: 'browser',
  isAlwaysLenient: true,
  availability,
  serialization,
  parseNumber,
  compilePicture: (text, format) => compileLibxsltPicture(text, format, roundByRemainder),
  chooseInstruction: (instructions) => instructions.find(isApplied),
  collationOf: (_own, { language, caseOrder }) => ({
    language,
    caseOrder: caseOrder === 'lower-first' ? caseOrder : 'upper-first',
  }),
};
