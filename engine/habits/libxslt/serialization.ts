/** How libxslt 1.1.35 with libxml2 2.9.14 writes a result. docs/compat.md lists the habits. */
import { type Charset, findCharset } from '../../output/charsets.js';
import type { Dialect } from '../../output/dialect.js';
import { Escaper } from '../../output/escaper.js';
import type { OutputSettings } from '../../output/output.js';
import { doctype, xmlDeclaration } from '../../output/prolog.js';
import { type MarkupMethod, type ResultStart, type Serialization, shared } from '../../output/serialization.js';
import type { StartTag } from '../../output/start-tag.js';
import { reference } from '../../output/xml-dialect.js';
import { Kind } from '../../tree/kind.js';
import type { Binding } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import { LibxmlHtml } from './html.js';
import { LibxmlXhtml, LibxmlXml, XHTML_1_IDENTIFIER } from './xml.js';

const dialects = new Map<string, Dialect>();
const textEscapers = new Map<string, Escaper>();

const HTML_401 = 'http://www.w3.org/TR/1999/REC-html401-19991224';
const HTML_4 = 'http://www.w3.org/TR/html4';
/** The identifiers that the html method's `version` stands for. */
const HTML_VERSIONS = new Map<string, readonly (string | undefined)[]>([
  ['5', [undefined, 'about:legacy-compat']],
  ['4.01frame', ['-//W3C//DTD HTML 4.01 Frameset//EN', `${HTML_401}/frameset.dtd`]],
  ['4.01strict', ['-//W3C//DTD HTML 4.01//EN', `${HTML_401}/strict.dtd`]],
  ['4.01trans', ['-//W3C//DTD HTML 4.01 Transitional//EN', `${HTML_401}/loose.dtd`]],
  ['4.01', ['-//W3C//DTD HTML 4.01 Transitional//EN', `${HTML_401}/loose.dtd`]],
  ['4.0strict', ['-//W3C//DTD HTML 4.01//EN', `${HTML_4}/strict.dtd`]],
  ['4.0trans', ['-//W3C//DTD HTML 4.01 Transitional//EN', `${HTML_4}/loose.dtd`]],
  ['4.0frame', ['-//W3C//DTD HTML 4.01 Frameset//EN', `${HTML_4}/frameset.dtd`]],
  ['4.0', ['-//W3C//DTD HTML 4.01 Transitional//EN', `${HTML_4}/loose.dtd`]],
  ['3.2', ['-//W3C//DTD HTML 3.2//EN']],
]);

const UNKNOWN_VERSION = ['-//W3C//DTD HTML 4.0 Transitional//EN', 'http://www.w3.org/TR/REC-html40/loose.dtd'];

function dialect(method: MarkupMethod, settings: OutputSettings, charset: Charset): Dialect {
  if (method === 'html') return shared(dialects, `html ${charset.name}`, () => new LibxmlHtml(charset));
  const { doctypePublic = '', doctypeSystem = '' } = settings;
  const isXhtml =
    method === 'xhtml' || XHTML_1_IDENTIFIER.test(doctypePublic) || XHTML_1_IDENTIFIER.test(doctypeSystem);
  const isNamed = settings.encoding !== undefined;
  const key = `${isXhtml} ${isNamed} ${charset.name}`;
  return shared(dialects, key, () => new (isXhtml ? LibxmlXhtml : LibxmlXml)(charset, isNamed));
}

function htmlProlog({ method, version, doctypePublic, doctypeSystem }: OutputSettings, root = 'html'): string {
  const isGiven = doctypePublic !== undefined || doctypeSystem !== undefined;
  const implied =
    version === undefined ? undefined : (HTML_VERSIONS.get(version.toLowerCase()) ?? (method && UNKNOWN_VERSION));
  const identifiers = isGiven ? [doctypePublic, doctypeSystem] : implied;
  if (identifiers === undefined) return '';
  const [publicId, systemId] = identifiers;
  const isLegacy = publicId === undefined && systemId === 'about:legacy-compat';
  return `${doctype(method === undefined ? root : 'html', publicId, isLegacy ? undefined : systemId)}\n`;
}

function prolog(method: MarkupMethod, settings: OutputSettings, encoding: string, start: ResultStart): string {
  const root = start.firstElement?.text;
  if (method === 'html') return htmlProlog(settings, root);
  const { doctypePublic, doctypeSystem } = settings;
  const version = settings.version?.replace(/[^\w.:-]/g, '') ?? '1.0';
  const named = settings.encoding === undefined ? undefined : encoding;
  const declaration = settings.omitXmlDeclaration ? '' : `${xmlDeclaration(version, named, settings)}\n`;
  if (root === undefined || (doctypePublic === undefined && doctypeSystem === undefined)) return declaration;
  return declaration + doctype(root, doctypePublic, doctypeSystem ?? '') + (settings.indent === false ? '' : '\n');
}

function adoptMeta(tag: StartTag, content: string, encoding: string, { method }: Dialect): boolean {
  if (tag.find('http-equiv')?.value.toLowerCase() !== 'content-type') return false;
  if (method !== 'html') return true;
  const own = tag.find('content');
  if (own === undefined || own.value.toLowerCase().includes(encoding.toLowerCase())) return own !== undefined;
  if (own.name === 'content') tag.replace(own, content);
  else tag.append('content', content);
  return true;
}

/** The element's own declarations first, then its parent's, and so on. */
function namespacesOf(tree: Tree, element: number): Binding[] {
  const found = new Map<string, string>();
  for (let node = element; tree.kind(node) === Kind.Element && tree.extra[node] !== 0; node = tree.parent[node]) {
    for (const [prefix, uri] of tree.scope(node).declaredSince(tree.scope(tree.parent[node]))) {
      if (!found.has(prefix)) found.set(prefix, uri);
    }
  }
  return [...found];
}

export function libxsltIgnoresOutput(attribute: string, value: string, isImported: boolean): boolean {
  return attribute === 'method' ? value === 'xhtml' : attribute === 'cdata-section-elements' && isImported;
}

/** Only xsl:output names CDATA section elements, and only its version can stand for a DOCTYPE. */
export function libxsltSecondarySettings(
  own: OutputSettings,
  { cdataSectionElements }: OutputSettings,
): OutputSettings {
  return {
    ...own,
    cdataSectionElements,
    version: own.method === 'html' && own.version !== '5' ? undefined : own.version,
  };
}

export const LIBXSLT_SERIALIZATION: Serialization = {
  findCharset,
  dialect,
  textEscaper: ({ name, has }) => shared(textEscapers, name, () => new Escaper({ has, lacking: reference })),
  prolog,
  declaresEmptyResult: false,
  endsWithLineFeed: ({ indent }, { method }) => method === 'html' || indent !== false,
  breaksAfterComment: ({ indent }, { method }) => method !== 'html' && indent !== false,
  obeysXmlSpace: false,
  cdataHoldsRawText: true,
  metaMediaType: () => 'text/html',
  adoptMeta,
  namespacesOf,
  copiesOwnNamespacesOnly: true,
  missingPrefix: 'ns_1',
  rebindsPrefixes: true,
  newPrefix: (wanted, serial) => `${wanted}_${serial}`,
};
