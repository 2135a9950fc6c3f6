/** The xml, xhtml and html methods (Serialization 3.1, sections 5 to 7). A dialect serves one set of parameters. */
import type { OutputBuffer } from '../../output/buffer.js';
import type { Charset } from '../../output/charsets.js';
import { type Dialect, Trait } from '../../output/dialect.js';
import type { Escaper } from '../../output/escaper.js';
import { percentEncoded } from '../../output/html-dialects.js';
import { XHTML_NAMESPACE } from '../../output/html-vocabulary.js';
import { XmlDialect } from '../../output/xml-dialect.js';
import { expandedName, type Name } from '../../tree/names.js';
import { escapersFor, type MarkupEscapers, type Syntax } from './escapers.js';
import { Expansion } from './expansion.js';
import { HtmlLayout } from './html-layout.js';
import {
  BOOLEAN_ATTRIBUTES,
  FORMATTED_ELEMENTS,
  INLINE_ELEMENTS,
  isOwned,
  UNPREFIXED_NAMESPACES,
  URI_ATTRIBUTES,
  VOID_IN_HTML_4,
  VOID_IN_HTML_5,
} from './html-vocabulary.js';
import type { SerializationParameters } from './parameters.js';
import { type ResultLayout, XmlLayout } from './xml-layout.js';

const USUAL_WIDTH = 3;

export class ResultDialect extends XmlDialect {
  /** For a script, and for text whose escaping is disabled. */
  readonly unescaped: Escaper;
  /** These map no character. */
  readonly escapers: MarkupEscapers;
  /** Whether the namespaces that HTML5 knows lose their prefixes. */
  readonly isVersion5: boolean = false;
  protected readonly expansion: Expansion | undefined;
  protected readonly unindented: ReadonlySet<string>;
  private readonly cdataElements: ReadonlySet<string>;

  constructor(
    protected readonly parameters: SerializationParameters,
    charset: Charset,
    syntax: Syntax,
  ) {
    const escapers = escapersFor(syntax, charset);
    const expansion = Expansion.of(parameters, charset);
    const { text, raw } = escapers;
    super({ ...escapers, text: expansion?.before(text, raw) ?? text });
    this.unescaped = expansion?.before(raw, raw) ?? raw;
    this.expansion = expansion;
    this.escapers = escapers;
    this.unindented = new Set(parameters.suppressIndentation);
    this.cdataElements = new Set(parameters.cdataSectionElements);
  }

  /** Whether it is the element of a page that has this name. */
  isPagePart(_name: Name, _local: 'head' | 'meta'): boolean {
    return false;
  }

  override elementTraits({ uri, local }: Name): number {
    const name = expandedName(uri, local);
    return (this.cdataElements.has(name) ? Trait.Cdata : 0) | (this.unindented.has(name) ? Trait.Preformatted : 0);
  }

  override attributeEscaper(_traits: number): Escaper | undefined {
    return this.expansion === undefined ? this.attribute : undefined;
  }

  override attributeValue(_element: Name, _attribute: Name, value: string): string {
    const { escapeAttribute } = this.escapers;
    const text = this.expansion?.expanded(value, escapeAttribute) ?? escapeAttribute(value);
    // A character map can leave a quote, which cannot be escaped.
    const hasQuote = this.expansion?.maps(value) && `${value}${text}`.includes('"');
    return hasQuote && !text.includes("'") ? `='${text}'` : `="${text}"`;
  }

  override layout(buffer: OutputBuffer, indent: boolean, width = USUAL_WIDTH): ResultLayout | undefined {
    const { omitXmlDeclaration, doctypeSystem, characterMap } = this.parameters;
    const hasProlog = !omitXmlDeclaration || !!doctypeSystem;
    return indent ? new XmlLayout(buffer, width, hasProlog, characterMap !== undefined) : undefined;
  }
}

export class XhtmlDialect extends ResultDialect {
  override readonly method: Dialect['method'] = 'xhtml';

  constructor(
    parameters: SerializationParameters,
    charset: Charset,
    syntax: Syntax,
    override readonly isVersion5: boolean,
  ) {
    super(parameters, charset, syntax);
  }

  override isPagePart(name: Name, local: string): boolean {
    return this.isHtml(name) && name.local === local;
  }

  override elementTraits(name: Name): number {
    const local = name.local.toLowerCase();
    const isWatched =
      (this.isVersion5 && name.prefix !== '') || this.isPagePart(name, 'head') || this.isPagePart(name, 'meta');
    const isFormatted = FORMATTED_ELEMENTS.has(local) || this.unindented.has(local);
    return (
      super.elementTraits(name) |
      (INLINE_ELEMENTS.has(local) ? 0 : Trait.Block) |
      (isFormatted ? Trait.Preformatted : 0) |
      (isWatched ? Trait.Watched : 0)
    );
  }

  override attributeTraits(name: Name): number {
    if (this.isVersion5 && UNPREFIXED_NAMESPACES.has(name.uri)) return Trait.Watched;
    return this.parameters.escapeUriAttributes !== false && URI_ATTRIBUTES.has(name.text.toLowerCase()) ? Trait.Uri : 0;
  }

  override emptyEnd(name: Name, _traits: number): string | undefined {
    if (!this.isHtml(name) || !(this.isVersion5 ? VOID_IN_HTML_5 : VOID_IN_HTML_4).has(name.local)) return undefined;
    return this.isVersion5 ? '/>' : ' />';
  }

  override attributeEscaper(traits: number): Escaper | undefined {
    const escaper = super.attributeEscaper(traits);
    return traits & Trait.Uri ? escaper && this.escapers.uri : escaper;
  }

  override attributeValue(element: Name, attribute: Name, value: string): string {
    const mayBeUri = this.attributeTraits(attribute) & Trait.Uri;
    if (!mayBeUri || !isOwned(URI_ATTRIBUTES, element.local.toLowerCase(), attribute.text.toLowerCase())) {
      return super.attributeValue(element, attribute, value);
    }
    // A URI is escaped in place of being mapped.
    return `="${this.escapers.escapeAttribute(value.normalize('NFC').replace(/[^ -~]+/g, percentEncoded))}"`;
  }

  override layout(buffer: OutputBuffer, indent: boolean, width = USUAL_WIDTH): ResultLayout | undefined {
    return indent ? new HtmlLayout(buffer, width) : undefined;
  }

  protected isHtml({ uri }: Name): boolean {
    return uri === XHTML_NAMESPACE || (this.isVersion5 && uri === '');
  }
}

export class HtmlDialect extends XhtmlDialect {
  override readonly method = 'html';
  override readonly instructionEnd = '>';

  override isPagePart(name: Name, local: string): boolean {
    return name.local.toLowerCase() === local;
  }

  override elementTraits(name: Name): number {
    const traits = super.elementTraits(name);
    if (!this.isHtml(name)) return traits;
    const local = name.local.toLowerCase();
    const isVoid = VOID_IN_HTML_4.has(local) || (this.isVersion5 && VOID_IN_HTML_5.has(local));
    const isScript = local === 'script' || local === 'style';
    return (traits & ~Trait.Cdata) | (isVoid ? Trait.Void : 0) | (isScript ? Trait.RawText | Trait.Watched : 0);
  }

  override attributeTraits(name: Name): number {
    return BOOLEAN_ATTRIBUTES.has(name.text.toLowerCase()) ? Trait.Boolean : super.attributeTraits(name);
  }

  override emptyEnd(name: Name, traits: number): string | undefined {
    return traits & Trait.Void ? '>' : this.isHtml(name) ? undefined : '/>';
  }

  override attributeEscaper(traits: number): Escaper | undefined {
    return traits & Trait.Boolean ? undefined : super.attributeEscaper(traits);
  }

  override attributeValue(element: Name, attribute: Name, value: string): string {
    const name = attribute.text.toLowerCase();
    const isBoolean = this.isHtml(element) && isOwned(BOOLEAN_ATTRIBUTES, element.local.toLowerCase(), name);
    return isBoolean && value.toLowerCase() === name ? '' : super.attributeValue(element, attribute, value);
  }

  /** The dialect inside a script or a style, where nothing is escaped (section 7.1). */
  get withinScript(): HtmlDialect {
    this.scriptDialect ??= Object.create(this, {
      elementTraits: { value: (name: Name) => this.elementTraits(name) | Trait.RawText },
      attributeEscaper: { value: () => this.unescaped },
    }) as HtmlDialect;
    return this.scriptDialect;
  }

  private scriptDialect: HtmlDialect | undefined = undefined;

  protected override isHtml({ uri }: Name): boolean {
    return uri === '' || (this.isVersion5 && uri === XHTML_NAMESPACE);
  }
}
