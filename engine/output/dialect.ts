import type { Name } from '../tree/names.js';
import type { OutputBuffer, Packed } from './buffer.js';
import type { Escaper } from './escaper.js';
import type { Layout } from './layout.js';
import type { StartTag } from './start-tag.js';

/** How a dialect treats an element or an attribute. */
export enum Trait {
  /** It has no end tag. */
  Void = 1,
  /** Its text is not escaped. */
  RawText = 2,
  /** Its text is written in CDATA sections. */
  Cdata = 4,
  /** Not an element, but the start of a result whose prolog has not been written. */
  Unstarted = 8,
  /** White space around it does not show. */
  Block = 16,
  /** No white space is added anywhere inside it. */
  Preformatted = 32,
  /** No white space is added among its children. */
  Compact = 64,
  /** A page's head, or an element that is a block when it is in the head. */
  Metadata = 128,
  /** A start tag with this element or attribute is looked at again when it is complete. */
  Watched = 256,
  /** An attribute that holds a URI. */
  Uri = 512,
  /** An attribute that can be written without its value. */
  Boolean = 1024,
}

/** The escapers for each context. */
export interface Escapers {
  readonly text: Escaper;
  readonly attribute: Escaper;
  /** Escapes only what the encoding lacks. */
  readonly raw: Escaper;
  /** For names, comments and the like, where a character reference means nothing. */
  readonly verbatim: Escaper;
  /** Refuses what cannot stand in a CDATA section. */
  readonly cdata: Escaper;
}

/** A markup language in an encoding. Dialects are shared between runs, and what is encoded for one is kept. */
export interface Dialect extends Escapers {
  readonly method: 'xml' | 'html' | 'xhtml';
  readonly instructionEnd: string;
  /** Whether `xmlns=""` is copied where there is no default namespace to undeclare. */
  readonly keepsEmptyDeclaration?: boolean;
  /** The end of the meta element that names the encoding; undefined if none is added. */
  readonly metaEnd: string | undefined;
  /** Whether that element has a `charset` attribute, as in HTML5, rather than `http-equiv` and `content`. */
  readonly metaHasCharset?: boolean;
  /** Whether the root element is taken for the head if it has a meta element before one. */
  readonly metaStandsForHead?: boolean;
  /** The name as it is written. */
  nameText(name: Name): string;
  elementTraits(name: Name): number;
  attributeTraits(name: Name): number;
  /** What follows the attributes of an element with no content; undefined for `>` and an end tag. */
  emptyEnd(name: Name, traits: number): string | undefined;
  /** The escaper for the value of an attribute with these traits; undefined if `attributeValue` must always be asked. */
  attributeEscaper(traits: number): Escaper | undefined;
  /** What follows an attribute's name, with its `=` and quotes, when the escaper gave up. */
  attributeValue(element: Name, attribute: Name, value: string): string;
  /** May add attributes to a complete start tag that has `Trait.Watched`. */
  amend?(tag: StartTag, element: Name): void;
  layout(buffer: OutputBuffer, indent: boolean, width?: number): Layout | undefined;
}

/** An element's or attribute's name, encoded for a dialect. */
export interface EncodedName {
  readonly dialect: Dialect;
  readonly name: Name;
  readonly traits: number;
  /** `<name`, or ` name="`. */
  readonly start: Packed;
  /** `</name>`, or nothing. */
  readonly end: Packed;
  /** What follows the attributes of an element with no content. */
  readonly emptyEnd: Packed;
  /** For an attribute's value. */
  readonly escaper: Escaper | undefined;
}
