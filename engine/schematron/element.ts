import { StyleElement } from '../xslt3/read/element.js';
import { invalidSchema } from './schema.js';

/** ISO's, and that of Schematron 1.5, whose vocabulary is nearly the same. */
export const SCHEMATRON_NAMESPACES: readonly string[] = [
  'http://purl.oclc.org/dsdl/schematron',
  'http://www.ascc.net/xml/schematron',
];

const REFERENCE = /\$([\p{L}_][\p{L}\p{N}\p{M}_.:·-]*)/gu;

/** The parameters that an instance gives to an abstract pattern. */
export class Placeholders {
  constructor(
    private readonly values: ReadonlyMap<string, string>,
    private readonly isVariable: (name: string) => boolean,
  ) {}

  /** A placeholder is text, so it may be the start of a longer name, unless that is a variable's. */
  fill(text: string, open: readonly string[] = []): string {
    return text.replace(REFERENCE, (whole, written: string) => {
      let name = written;
      while (name !== '' && !this.values.has(name)) name = name.slice(0, -1);
      if (name === '' || open.includes(name)) return whole;
      if (name !== written && (this.isVariable(written) || isBoundIn(text, written))) return whole;
      const value = this.values.get(name) as string;
      return (open.length === 0 ? this.fill(value, [name]) : value) + written.slice(name.length);
    });
  }
}

const isBoundIn = (text: string, name: string): boolean =>
  [...text.matchAll(/\$([^\s$]+)\s+(?:in|as|:=)/g)].some(([, bound]) => bound === name);

const placeholdersOf = (element: StyleElement | undefined): Placeholders | undefined =>
  element === undefined || element instanceof SchemaElement ? element?.placeholders : placeholdersOf(element.parent);

/** An element of Schematron's. To XSLT, a `let` is an xsl:variable and a schema's `param` an xsl:param. */
export class SchemaElement extends StyleElement {
  placeholders: Placeholders | undefined = placeholdersOf(this.parent);
  /** For a pattern, its variables by name. They come before those of other patterns. */
  variables: ReadonlyMap<string, StyleElement> | undefined = undefined;

  get kind(): string {
    return this.name.local;
  }

  override is(local: string): boolean {
    return local === 'variable' ? this.kind === 'let' : local === 'param' && this.kind === local;
  }

  override get(name: string): string | undefined {
    const value = this.attributes.get(name === 'select' && this.kind !== 'value-of' ? 'value' : name);
    return value === undefined || this.placeholders === undefined ? value : this.placeholders.fill(value);
  }

  required(name: string): string {
    return this.get(name) ?? this.refuse(`${this.name.text} needs the attribute "${name}"`);
  }

  get isAbstract(): boolean {
    return this.word('abstract') === 'true';
  }

  /** Throws an error that XSLT has no code for. */
  refuse(message: string, attribute?: string, hint?: string): never {
    throw this.placed(invalidSchema(message, { hint }), attribute);
  }
}

export const isKind = (element: StyleElement | string, ...kinds: string[]): element is SchemaElement =>
  element instanceof SchemaElement && kinds.includes(element.kind);

export const ofKind = (elements: readonly StyleElement[], ...kinds: string[]): SchemaElement[] =>
  elements.filter((element) => isKind(element, ...kinds));
