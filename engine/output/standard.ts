import { type Charset, findCharset } from './charsets.js';
import type { Dialect } from './dialect.js';
import { Escaper } from './escaper.js';
import { HtmlDialect, XhtmlDialect } from './html-dialects.js';
import type { OutputSettings } from './output.js';
import { doctype, xmlDeclaration } from './prolog.js';
import { type MarkupMethod, type ResultStart, type Serialization, shared } from './serialization.js';
import type { StartTag } from './start-tag.js';
import { unencodable, XmlDialect, xmlEscapers } from './xml-dialect.js';

const dialects = new Map<string, Dialect>();
const textEscapers = new Map<string, Escaper>();

const isHtml5 = ({ version, doctypeSystem }: OutputSettings): boolean =>
  Number(version) >= 5 || doctypeSystem === 'about:legacy-compat';
const isXml11 = ({ version }: OutputSettings): boolean => version?.trim() === '1.1';

function dialect(method: MarkupMethod, settings: OutputSettings, charset: Charset): Dialect {
  const isLater = method === 'html' ? isHtml5(settings) : isXml11(settings);
  return shared(dialects, `${method} ${isLater} ${charset.name}`, () => {
    if (method === 'html') return new HtmlDialect(charset, isLater);
    return new (method === 'xml' ? XmlDialect : XhtmlDialect)(xmlEscapers(charset, isLater));
  });
}

function doctypeFor(method: MarkupMethod, settings: OutputSettings, root: string): string | undefined {
  // An empty identifier is how an importing stylesheet takes one back.
  const publicId = settings.doctypePublic || undefined;
  const systemId = settings.doctypeSystem || undefined;
  const name = method === 'html' ? 'html' : root;
  if (systemId !== undefined || (method === 'html' && publicId !== undefined)) return doctype(name, publicId, systemId);
  const isPage = method !== 'xml' && root.toLowerCase() === 'html';
  return isPage && isHtml5(settings) ? doctype('html', undefined, undefined) : undefined;
}

function prolog(method: MarkupMethod, settings: OutputSettings, encoding: string, start: ResultStart): string {
  const { firstElement, hasText } = start;
  // Where the result has text outside its elements, a line feed would become part of it.
  const lineEnd = hasText ? '' : '\n';
  const type = firstElement === undefined ? undefined : doctypeFor(method, settings, firstElement.text);
  const isDeclared = method !== 'html' && !settings.omitXmlDeclaration;
  const declaration = isDeclared ? xmlDeclaration(isXml11(settings) ? '1.1' : '1.0', encoding, settings) + lineEnd : '';
  return type === undefined ? declaration : `${declaration}${type}\n`;
}

function adoptMeta(tag: StartTag, content: string, encoding: string): boolean {
  const charset = tag.find('charset');
  if (charset !== undefined) {
    if (charset.value.toLowerCase() !== encoding.toLowerCase()) tag.replace(charset, encoding);
    return true;
  }
  const own = tag.find('content');
  if (own === undefined || tag.find('http-equiv')?.value.toLowerCase() !== 'content-type') return false;
  if (!own.value.toLowerCase().endsWith(`charset=${encoding.toLowerCase()}`)) tag.replace(own, content);
  return true;
}

/** Serialization by XSLT 1.0, section 16. */
export const STANDARD_SERIALIZATION: Serialization = {
  findCharset,
  dialect,
  textEscaper: (charset) =>
    shared(textEscapers, charset.name, () => {
      return new Escaper({ has: charset.has, lacking: unencodable(charset, 'the text of the result') });
    }),
  prolog,
  declaresEmptyResult: true,
  endsWithLineFeed: ({ indent, omitXmlDeclaration }, { method }, hasTextAtTop) =>
    !hasTextAtTop && (method === 'html' ? indent !== false : indent === true || !omitXmlDeclaration),
  breaksAfterComment: () => false,
  obeysXmlSpace: true,
  cdataHoldsRawText: false,
  metaMediaType: ({ mediaType }) => mediaType ?? 'text/html',
  adoptMeta,
  namespacesOf: (tree, element, result) => tree.scope(element).bindingsBeyond(result),
  copiesOwnNamespacesOnly: false,
  missingPrefix: '',
  rebindsPrefixes: false,
  newPrefix: (_, serial) => `ns${serial}`,
};
