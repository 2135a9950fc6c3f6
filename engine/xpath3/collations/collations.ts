import { Recent } from '../../base/recent.js';
import { CODEPOINT, CODEPOINT_URI, type Collation, compareCodepoints } from '../../xdm/collation.js';
import { resolveUri } from '../uris.js';
import { saxonCollation } from './saxon.js';
import { ucaCollation } from './uca.js';

const UCA_URI = 'http://www.w3.org/2013/collation/UCA';
const SAXON_URI = 'http://saxon.sf.net/collation';

const foldAscii = (text: string): string => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());

const HTML_ASCII: Collation = {
  uri: 'http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive',
  compare: (left, right) => compareCodepoints(foldAscii(left), foldAscii(right)),
  key: foldAscii,
};

const WEIGHT = 1000;
const recent = new Recent<Collation>(64 * WEIGHT);

/** Of several with one name, the last counts. */
function parametersOf(query: string): Map<string, string> {
  const pairs = query.split(';').filter((pair) => pair !== '');
  return new Map(pairs.map((pair) => [pair.split('=', 1)[0], pair.slice(pair.indexOf('=') + 1)]));
}

function makeCollation(uri: string): Collation | undefined {
  if (uri === CODEPOINT_URI) return CODEPOINT;
  if (uri === HTML_ASCII.uri) return HTML_ASCII;
  const [family] = uri.split('?', 1);
  const query = uri.slice(family.length + 1);
  if (family === UCA_URI) return ucaCollation(uri, parametersOf(query));
  return family === SAXON_URI ? saxonCollation(uri, parametersOf(query.replaceAll('&', ';'))) : undefined;
}

/** Undefined if there is no such collation. */
export function collationOf(uri: string, baseUri: string): Collation | undefined {
  if (uri === CODEPOINT_URI) return CODEPOINT;
  const absolute = resolveUri(uri, baseUri) ?? uri;
  let collation = recent.get(absolute);
  if (collation === undefined) {
    collation = makeCollation(absolute);
    if (collation !== undefined) recent.set(absolute, collation, WEIGHT);
  }
  return collation;
}

/** For the `lang` and `case-order` of xsl:sort. With neither, texts sort by code point. */
export function languageCollation(lang: string | undefined, caseOrder: string | undefined): Collation {
  if (!lang && caseOrder === undefined) return CODEPOINT;
  const language = encodeURIComponent(lang || 'en');
  const order = caseOrder === undefined ? '' : `;case-order=${encodeURIComponent(caseOrder)}`;
  return collationOf(`${SAXON_URI}?lang=${language}${order}`, '') as Collation;
}
