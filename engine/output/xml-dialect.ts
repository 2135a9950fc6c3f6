import { codePointName } from '../base/characters.js';
import { XsltError } from '../base/errors.js';
import { type Name, XML_NAMESPACE } from '../tree/names.js';
import type { OutputBuffer } from './buffer.js';
import type { Charset } from './charsets.js';
import { type Dialect, type Escapers, Trait } from './dialect.js';
import { Escaper } from './escaper.js';
import { Indenter } from './indenter.js';
import type { Layout } from './layout.js';

export const TEXT_ESCAPES = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };
export const XML_TEXT_ESCAPES = { ...TEXT_ESCAPES, '\r': '&#13;' };
export const XML_ATTRIBUTE_ESCAPES = { ...XML_TEXT_ESCAPES, '"': '&quot;', '\t': '&#9;', '\n': '&#10;' };
/** How far back indentation can be taken out when an element turns out to have text. */
const LOOK_BACK = 32 * 1024;

export const reference = (code: number): string => `&#${code};`;

/** Fails for a character that the encoding lacks. */
export function unencodable({ name }: Charset, place: string): (code: number) => never {
  return (code) => {
    const message = `the output encoding ${name} lacks the character ${codePointName(code)}, which is in ${place}`;
    throw new XsltError('OUTPUT_INVALID', message, { hint: 'choose an output encoding that has it, such as UTF-8' });
  };
}

function notXml(code: number): never {
  throw new XsltError('OUTPUT_INVALID', `the result has the character ${codePointName(code)}, which XML forbids`, {
    hint: 'remove it with translate(), or use the text method',
  });
}

/** XML 1.1 takes control characters as references, and needs them for its further line ends. */
export function xmlEscapers(charset: Charset, isVersion11: boolean): Escapers {
  const isPlain11 = (code: number): boolean => code > 0x9f && code !== 0x2028 && (charset.has?.(code) ?? true);
  const has = isVersion11 ? isPlain11 : charset.has;
  const forbidden = (code: number): string => (isVersion11 && code > 0 && code < 32 ? reference(code) : notXml(code));
  const more = isVersion11 ? { '\x7f': reference(0x7f) } : undefined;
  const lacking = unencodable(charset, 'a name, a comment or a processing instruction');
  return {
    text: new Escaper({ replace: { ...XML_TEXT_ESCAPES, ...more }, has, lacking: reference, forbidden }),
    attribute: new Escaper({ replace: { ...XML_ATTRIBUTE_ESCAPES, ...more }, has, lacking: reference, forbidden }),
    raw: new Escaper({ has: charset.has, lacking: reference }),
    verbatim: new Escaper({ has: charset.has, lacking, forbidden: notXml }),
    cdata: new Escaper({ refuse: /[^\t\n -~\x80]/, has, forbidden: notXml }),
  };
}

/** The xml method (XSLT 1.0, section 16.1). The other dialects are departures from it. */
export class XmlDialect implements Dialect {
  readonly method: Dialect['method'] = 'xml';
  readonly instructionEnd: string = '?>';
  readonly metaEnd: string | undefined = undefined;
  readonly text: Escaper;
  readonly attribute: Escaper;
  readonly raw: Escaper;
  readonly verbatim: Escaper;
  readonly cdata: Escaper;

  constructor(escapers: Escapers) {
    this.text = escapers.text;
    this.attribute = escapers.attribute;
    this.raw = escapers.raw;
    this.verbatim = escapers.verbatim;
    this.cdata = escapers.cdata;
  }

  nameText(name: Name): string {
    return name.text;
  }

  elementTraits(_name: Name): number {
    return 0;
  }

  attributeTraits(name: Name): number {
    return name.uri === XML_NAMESPACE && name.local === 'space' ? Trait.Watched : 0;
  }

  emptyEnd(_name: Name, _traits: number): string | undefined {
    return '/>';
  }

  attributeEscaper(_traits: number): Escaper | undefined {
    return this.attribute;
  }

  attributeValue(_element: Name, _attribute: Name, value: string): string {
    return `="${value.replace(/[<>&"\t\n\r]/g, (each) => XML_ATTRIBUTE_ESCAPES[each as '<'])}"`;
  }

  layout(buffer: OutputBuffer, indent: boolean, width?: number): Layout | undefined {
    return indent ? new Indenter(buffer, LOOK_BACK, true, width) : undefined;
  }
}
