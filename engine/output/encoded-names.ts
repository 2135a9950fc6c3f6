import { Kind, TypeBits } from '../tree/kind.js';
import type { Name } from '../tree/names.js';
import { type OutputBuffer, type Packed, packed } from './buffer.js';
import { type Dialect, type EncodedName, Trait } from './dialect.js';
import type { Escaper } from './escaper.js';
import type { LiteralText } from './output.js';

export const NOTHING: Packed = { length: 0, words: [0.5] };

function encodeName(name: Name, dialect: Dialect): EncodedName {
  const pack = (markup: string): Packed => packed((buffer) => dialect.verbatim.string(buffer, markup));
  const text = dialect.nameText(name);
  if ((name.type & TypeBits.KindMask) === Kind.Attribute) {
    const traits = dialect.attributeTraits(name);
    const escaper = dialect.attributeEscaper(traits);
    return { dialect, name, traits, start: pack(` ${text}="`), end: NOTHING, emptyEnd: NOTHING, escaper };
  }
  const traits = dialect.elementTraits(name);
  const end = traits & Trait.Void ? NOTHING : pack(`</${text}>`);
  const emptyEnd = pack(dialect.emptyEnd(name, traits) ?? `></${text}>`);
  return { dialect, name, traits, start: pack(`<${text}`), end, emptyEnd, escaper: undefined };
}

export function encodedNameOf(name: Name, dialect: Dialect): EncodedName {
  const known = name.encoded as EncodedName | undefined;
  if (known !== undefined && known.dialect === dialect) return known;
  const encodedName = encodeName(name, dialect);
  name.encoded = encodedName;
  return encodedName;
}

interface EncodedText {
  readonly escaper: Escaper;
  readonly encoded: Packed;
}

/** Literal text, escaped. */
export function encodedText(literal: LiteralText, escaper: Escaper): Packed {
  const known = literal.encoded as EncodedText | undefined;
  return known !== undefined && known.escaper === escaper ? known.encoded : encodeText(literal, escaper);
}

function encodeText(literal: LiteralText, escaper: Escaper): Packed {
  const encoded = packed((buffer) => escaper.string(buffer, literal.text));
  literal.encoded = { escaper, encoded };
  return encoded;
}

/** Writes a whole attribute. */
export function writeAttribute(buffer: OutputBuffer, element: Name, attribute: EncodedName, value: string): void {
  buffer.put(attribute.start);
  const { at } = buffer;
  if (attribute.escaper?.string(buffer, value)) buffer.byte(0x22);
  else {
    buffer.at = at - '="'.length;
    const { dialect } = attribute;
    dialect.raw.string(buffer, dialect.attributeValue(element, attribute.name, value));
  }
}

export function writeDeclaration(buffer: OutputBuffer, dialect: Dialect, prefix: string, uri: string): void {
  dialect.verbatim.string(buffer, prefix === '' ? ' xmlns="' : ` xmlns:${prefix}="`);
  const { at } = buffer;
  if (!dialect.attribute.string(buffer, uri)) {
    buffer.at = at;
    dialect.text.string(buffer, uri.replaceAll('"', '%22'));
  }
  buffer.byte(0x22);
}
