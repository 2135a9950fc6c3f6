import type { OutputBuffer } from '../../output/buffer.js';
import type { Charset } from '../../output/charsets.js';
import { type Dialect, Trait } from '../../output/dialect.js';
import { Escaper } from '../../output/escaper.js';
import { Child, type Frame } from '../../output/frame.js';
import { words, XHTML_NAMESPACE } from '../../output/html-vocabulary.js';
import { Indenter } from '../../output/indenter.js';
import type { Layout } from '../../output/layout.js';
import type { StartTag } from '../../output/start-tag.js';
import { reference, XML_ATTRIBUTE_ESCAPES, XML_TEXT_ESCAPES, XmlDialect } from '../../output/xml-dialect.js';
import type { Name } from '../../tree/names.js';

/** libxml2 lays out a finished tree. To agree with it, this much of the result is kept editable. */
export const LIBXML_LOOK_BACK = 16 * 1024 * 1024;

export const LIBXML_VOID = words('area base basefont br col frame hr img input isindex link meta param');
export const LIBXML_BOOLEAN = words(
  'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected',
);
/** The elements whose `name` is repeated as an `id`. */
const NAMED = words('a applet div form frame iframe img map p');

/** A DOCTYPE with one of these turns the xml method into XHTML. */
export const XHTML_1_IDENTIFIER =
  /^(-\/\/W3C\/\/DTD XHTML 1\.0 (Strict|Transitional|Frameset)\/\/EN|http:\/\/www\.w3\.org\/TR\/xhtml1\/DTD\/xhtml1-(strict|transitional|frameset)\.dtd)$/;

const hexadecimalReference = (code: number): string => `&#x${code.toString(16).toUpperCase()};`;

/** Comments, processing instructions, CDATA sections and the end tag of a head that was empty start their lines. */
class XhtmlIndenter extends Indenter {
  override element(parent: Frame, element: Frame): void {
    super.element(parent, element);
    parent.last = Child.Block;
    element.last = Child.None;
  }

  override leaf(parent: Frame): void {
    this.breakBefore(parent, 0);
    parent.last = Child.Block;
  }

  override text(parent: Frame): void {
    if (!(parent.traits & Trait.Cdata)) super.text(parent);
    else if (parent.last !== Child.Text) this.leaf(parent);
    parent.last = Child.Text;
  }

  override prepend(element: Frame, tail: number, start: number): void {
    super.prepend(element, tail, start);
    if (start < tail || element.traits & Trait.Preformatted) return;
    this.addBreak(0);
    element.traits |= Trait.Preformatted;
  }
}

export class LibxmlXml extends XmlDialect {
  readonly keepsEmptyDeclaration = true;

  /** `isNamed`: xsl:output names the encoding. If not, attributes are written in ASCII. */
  constructor({ has }: Charset, isNamed: boolean) {
    const raw = new Escaper({ has, lacking: reference });
    const repertoire = isNamed ? { has, lacking: reference } : { has: () => false, lacking: hexadecimalReference };
    super({
      text: new Escaper({ replace: XML_TEXT_ESCAPES, has, lacking: reference }),
      attribute: new Escaper({ replace: XML_ATTRIBUTE_ESCAPES, ...repertoire }),
      raw,
      verbatim: raw,
      cdata: raw,
    });
  }

  override attributeTraits(_name: Name): number {
    return 0;
  }

  override layout(buffer: OutputBuffer, indent: boolean): Layout | undefined {
    return indent
      ? new (this.method === 'xhtml' ? XhtmlIndenter : Indenter)(buffer, LIBXML_LOOK_BACK, false)
      : undefined;
  }
}

export class LibxmlXhtml extends LibxmlXml {
  override readonly method: Dialect['method'] = 'xhtml';
  override readonly metaEnd = ' />';

  override elementTraits({ local }: Name): number {
    return local === 'html' || local === 'head' || local === 'meta' ? Trait.Watched : 0;
  }

  override attributeTraits({ text }: Name): number {
    const isWatched = text === 'name' || text === 'lang' || text === 'xml:lang';
    return isWatched || LIBXML_BOOLEAN.has(text.toLowerCase()) ? Trait.Watched : 0;
  }

  override emptyEnd({ prefix, local, uri }: Name): string | undefined {
    return prefix === '' && (uri === '' || uri === XHTML_NAMESPACE) && LIBXML_VOID.has(local) ? ' />' : undefined;
  }

  amend(tag: StartTag, { local, uri }: Name): void {
    const value = (name: string): string | undefined => tag.attributes.find((each) => each.name === name)?.value;
    for (const attribute of tag.attributes.toReversed()) {
      if (attribute.value === '' && LIBXML_BOOLEAN.has(attribute.name.toLowerCase())) {
        tag.replace(attribute, attribute.name);
      }
    }
    const [name, lang, xmlLang] = [value('name'), value('lang'), value('xml:lang')];
    if (name !== undefined && value('id') === undefined && NAMED.has(local)) tag.append('id', name);
    if (lang !== undefined && xmlLang === undefined) tag.append('xml:lang', lang);
    if (xmlLang !== undefined && lang === undefined) tag.append('lang', xmlLang);
    if (local === 'html' && uri === '' && !tag.hasDeclarations) tag.prepend('xmlns', XHTML_NAMESPACE);
  }
}
