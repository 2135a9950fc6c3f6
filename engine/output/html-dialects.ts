import { utf8Bytes } from '#platform';
import { percentEscapes } from '../base/bytes.js';
import { htmlName } from '../base/escaped-names.js';
import type { Name } from '../tree/names.js';
import type { OutputBuffer } from './buffer.js';
import type { Charset } from './charsets.js';
import { Trait } from './dialect.js';
import { Escaper } from './escaper.js';
import {
  BLOCK_ELEMENTS,
  BOOLEAN_ATTRIBUTES,
  HEAD_ELEMENTS,
  PREFORMATTED_ELEMENTS,
  URI_ATTRIBUTES,
  VOID_ELEMENTS,
  XHTML_NAMESPACE,
} from './html-vocabulary.js';
import { HtmlLayout, type Layout } from './layout.js';
import { reference, unencodable, XML_TEXT_ESCAPES, XmlDialect } from './xml-dialect.js';

const ATTRIBUTE_ESCAPES = { '"': '&quot;', '\r': '&#13;' };

/** The traits that follow from an HTML element's name, in lower case. */
function layoutTraits(local: string): number {
  return (
    (BLOCK_ELEMENTS.has(local) ? Trait.Block : 0) |
    (HEAD_ELEMENTS.has(local) ? Trait.Metadata : 0) |
    (PREFORMATTED_ELEMENTS.has(local) ? Trait.Preformatted : 0) |
    (local === 'head' ? Trait.Metadata : 0) |
    (local === 'head' || local === 'meta' ? Trait.Watched : 0)
  );
}

/** Each byte of the text's UTF-8 as `%HH`. */
export const percentEncoded = (text: string): string => percentEscapes(utf8Bytes(text));

/** The html method (XSLT 1.0, section 16.2). */
export class HtmlDialect extends XmlDialect {
  override readonly method = 'html';
  override readonly instructionEnd = '>';
  override readonly metaEnd = '>';
  private readonly uri: Escaper;

  /** In HTML5, an element in the XHTML namespace is an HTML element too. */
  constructor(
    charset: Charset,
    private readonly isVersion5: boolean,
  ) {
    const { has } = charset;
    const raw = new Escaper({ has, lacking: reference });
    const place = 'a name, a comment, a processing instruction, a script or a style';
    super({
      text: new Escaper({ replace: XML_TEXT_ESCAPES, has, lacking: reference }),
      attribute: new Escaper({ replace: ATTRIBUTE_ESCAPES, refuse: /&/, has, lacking: reference }),
      raw,
      verbatim: new Escaper({ has, lacking: unencodable(charset, place) }),
      cdata: raw,
    });
    this.uri = new Escaper({ replace: ATTRIBUTE_ESCAPES, refuse: /["&\x80]/, has });
  }

  override nameText(name: Name): string {
    return name.uri === '' ? htmlName(name.local) : name.text;
  }

  override elementTraits(name: Name): number {
    if (!this.isHtml(name)) return Trait.Preformatted;
    const local = name.local.toLowerCase();
    const content = VOID_ELEMENTS.has(local) ? Trait.Void : local === 'script' || local === 'style' ? Trait.RawText : 0;
    return content | layoutTraits(local);
  }

  override attributeTraits(name: Name): number {
    const local = name.text.toLowerCase();
    if (URI_ATTRIBUTES.has(local)) return Trait.Uri;
    return BOOLEAN_ATTRIBUTES.has(local) ? Trait.Boolean : super.attributeTraits(name);
  }

  override emptyEnd(name: Name, traits: number): string | undefined {
    if (traits & Trait.Void) return '>';
    if (name.uri === XHTML_NAMESPACE) return VOID_ELEMENTS.has(name.local) ? ' />' : undefined;
    return name.uri === '' ? undefined : '/>';
  }

  override attributeEscaper(traits: number): Escaper | undefined {
    return traits & Trait.Boolean ? undefined : traits & Trait.Uri ? this.uri : this.attribute;
  }

  override attributeValue(element: Name, attribute: Name, value: string): string {
    if (!this.isHtml(element)) return super.attributeValue(element, attribute, value);
    const traits = this.attributeTraits(attribute);
    if (traits & Trait.Boolean && value.toLowerCase() === attribute.local.toLowerCase()) return '';
    const text = traits & Trait.Uri ? value.replace(/[\P{ASCII}"]+/gu, percentEncoded) : value;
    return `="${text.replace(/&(?!\{)/g, '&amp;').replace(/["\r]/g, (each) => ATTRIBUTE_ESCAPES[each as '"'])}"`;
  }

  override layout(buffer: OutputBuffer, indent: boolean, width?: number): Layout | undefined {
    return indent ? new HtmlLayout(buffer, width) : undefined;
  }

  private isHtml({ prefix, uri }: Name): boolean {
    return uri === '' || (this.isVersion5 && uri === XHTML_NAMESPACE && prefix === '');
  }
}

const isXhtml = ({ uri }: Name): boolean => uri === XHTML_NAMESPACE || uri === '';

/** XML that an HTML parser reads as the same page (XHTML 1.0, appendix C). */
export class XhtmlDialect extends XmlDialect {
  override readonly method = 'xhtml';
  override readonly metaEnd = ' />';

  override elementTraits(name: Name): number {
    return isXhtml(name) && name.prefix === '' ? layoutTraits(name.local) : 0;
  }

  override emptyEnd(name: Name): string | undefined {
    if (!isXhtml(name)) return '/>';
    return VOID_ELEMENTS.has(name.local) ? ' />' : undefined;
  }

  override layout(buffer: OutputBuffer, indent: boolean, width?: number): Layout | undefined {
    return indent ? new HtmlLayout(buffer, width) : undefined;
  }
}
