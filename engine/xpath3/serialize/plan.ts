import { shown } from '../../base/characters.js';
import { canonicalEncoding } from '../../base/encoding-names.js';
import { Recent } from '../../base/recent.js';
import { packed } from '../../output/buffer.js';
import { type Charset, findCharset, UTF_8 } from '../../output/charsets.js';
import { XHTML_NAMESPACE } from '../../output/html-vocabulary.js';
import { Plan, type Prolog } from '../../output/plan.js';
import { xmlDeclaration } from '../../output/prolog.js';
import { type MarkupMethod, shared } from '../../output/serialization.js';
import { STANDARD_SERIALIZATION } from '../../output/standard.js';
import type { Name } from '../../tree/names.js';
import { raise } from '../../xdm/errors.js';
import { HtmlDialect, ResultDialect, XhtmlDialect } from './dialects.js';
import { literalEscaper } from './escapers.js';
import { Expansion } from './expansion.js';
import { type SerializationParameters, toOutputSettings } from './parameters.js';

/** With no byte order in its name, an encoding is big-endian. A plan writes the byte-order mark itself. */
function charsetOf({ encoding, isForString }: SerializationParameters): Charset {
  const name = canonicalEncoding(encoding || 'UTF-8');
  const charset = findCharset(/^UTF-(16|32)$/.test(name) ? `${name}BE` : name);
  if (charset === undefined) raise('SESU0007', `the output encoding "${shown(name)}" is unknown`);
  return isForString ? { ...charset, convert: UTF_8.convert } : charset;
}

function htmlDialect(parameters: SerializationParameters, charset: Charset): HtmlDialect {
  const version = parameters.htmlVersion ?? Number(parameters.version ?? 5);
  // Many stylesheets give an HTML result the version of XML or of XSLT.
  if (!(version >= 1 && version < 6)) {
    raise('SESU0013', `there is no HTML of version ${parameters.htmlVersion ?? parameters.version}`, 'use 4.01 or 5');
  }
  return new HtmlDialect(parameters, charset, version >= 5 ? 'html 5' : 'html 4', version >= 5);
}

function dialectOf(method: MarkupMethod, parameters: SerializationParameters, charset: Charset): ResultDialect {
  if (method === 'html') return htmlDialect(parameters, charset);
  const syntax = parameters.version === '1.1' ? 'xml 1.1' : 'xml 1.0';
  if (method === 'xml') return new ResultDialect(parameters, charset, syntax);
  return new XhtmlDialect(parameters, charset, syntax, parameters.htmlVersion === 5);
}

function checkXml(parameters: SerializationParameters): void {
  const { version = '1.0', omitXmlDeclaration, standalone = 'omit', doctypeSystem, undeclarePrefixes } = parameters;
  if (version !== '1.0' && version !== '1.1') raise('SESU0013', `there is no XML of version ${shown(version)}`);
  if (omitXmlDeclaration && standalone !== 'omit') {
    raise('SEPM0009', 'standalone needs the XML declaration, which omit-xml-declaration leaves out');
  }
  if (omitXmlDeclaration && version !== '1.0' && doctypeSystem) {
    raise('SEPM0009', 'XML 1.1 with a DOCTYPE needs the XML declaration, which omit-xml-declaration leaves out');
  }
  if (undeclarePrefixes && version === '1.0') raise('SEPM0010', 'undeclare-prefixes needs XML 1.1');
}

const quoted = (literal: string): string => (literal.includes('"') ? `'${literal}'` : `"${literal}"`);

/** What follows from one set of parameters. */
export class ResultPlan extends Plan {
  /** The byte-order mark, or ''. */
  readonly mark: string;
  readonly expansion: Expansion | undefined;
  private readonly prologs = new Map<string, Prolog>();

  constructor(readonly parameters: SerializationParameters) {
    const charset = charsetOf(parameters);
    const expansion = Expansion.of(parameters, charset);
    const literal = literalEscaper(charset);
    const dialects = new Map<string, ResultDialect>();
    const encoding = /^utf8$/i.test(parameters.encoding ?? '') ? 'UTF-8' : parameters.encoding;
    super(
      { ...toOutputSettings(parameters), encoding, cdataSectionElements: undefined },
      {
        ...STANDARD_SERIALIZATION,
        findCharset: () => charset,
        dialect: (method) => shared(dialects, method, () => dialectOf(method, parameters, charset)),
        textEscaper: () => expansion?.before(literal, literal) ?? literal,
        endsWithLineFeed: () => false,
      },
    );
    const { byteOrderMark = canonicalEncoding(this.encoding) === 'UTF-16', isForString } = parameters;
    this.mark = byteOrderMark && charset.name.startsWith('UTF-') && !isForString ? '\uFEFF' : '';
    this.expansion = expansion;
  }

  override needsFirstElement(hasWords: boolean): boolean {
    return this.settings.method === undefined && !hasWords;
  }

  /** Only the XML declaration: a DOCTYPE comes just before the first element. */
  override prolog(firstElement: Name | undefined, hasWords: boolean, hasText: boolean): Prolog {
    const { settings, parameters } = this;
    const method = (settings.method as MarkupMethod) ?? this.methodFor(hasWords ? undefined : firstElement);
    return shared(this.prologs, method, () => {
      if (method !== 'html') checkXml(parameters);
      const isDeclared = method !== 'html' && !(parameters.omitXmlDeclaration ?? parameters.isForString);
      const text = isDeclared ? xmlDeclaration(settings.version ?? '1.0', this.encoding, settings) : '';
      const dialect = this.serialization.dialect(method, settings, this.charset);
      const markup = packed((buffer) => buffer.ascii(text));
      return { firstElement, hasWords, hasText, dialect, indent: settings.indent ?? method !== 'xml', markup };
    });
  }

  /** With the line feed after it, if there is one; '' if there is no DOCTYPE. */
  doctype({ method, isVersion5 }: ResultDialect, root: Name, indents: boolean): string {
    const { doctypePublic, doctypeSystem } = this.parameters;
    if (doctypeSystem || (doctypePublic && method === 'html')) {
      const keyword = doctypePublic ? `PUBLIC ${quoted(doctypePublic)}` : 'SYSTEM';
      const name = method === 'html' ? 'html' : root.text;
      return `<!DOCTYPE ${name}\n  ${keyword}${doctypeSystem ? ` ${quoted(doctypeSystem)}` : ''}>\n`;
    }
    if (!isVersion5 || root.local.toLowerCase() !== 'html') return '';
    if (method === 'html') return `<!DOCTYPE HTML>${indents ? '\n' : ''}`;
    return root.uri === '' || root.uri === XHTML_NAMESPACE ? `<!DOCTYPE ${root.local}>` : '';
  }

  /** XSLT 3.0, section 26. */
  private methodFor(root: Name | undefined): MarkupMethod {
    if (root?.uri === '' && root.local.toLowerCase() === 'html') return 'html';
    const isXhtml = root?.uri === XHTML_NAMESPACE && root.local === 'html';
    return isXhtml && !this.parameters.isBackwardsCompatible ? 'xhtml' : 'xml';
  }
}

const BYTES_OF_A_PLAN = 8192;
const byIdentity = new WeakMap<SerializationParameters, ResultPlan>();
/** For parameters that are computed, and so come as a new object each time. */
const byContent = new Recent<ResultPlan>(128 * BYTES_OF_A_PLAN);

export function planOf(parameters: SerializationParameters): ResultPlan {
  let plan = byIdentity.get(parameters);
  if (plan === undefined) {
    const key = JSON.stringify(parameters);
    plan = byContent.get(key) ?? new ResultPlan(parameters);
    byContent.set(key, plan, BYTES_OF_A_PLAN);
    byIdentity.set(parameters, plan);
  }
  return plan;
}
