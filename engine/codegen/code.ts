import { unfilledBytes, writeLatin1 } from '#platform';

declare const brand: unique symbol;

/**
 * A piece of JavaScript. Only this file can make one, and only from literal template text, generated identifiers and
 * quoted values, so text from a stylesheet can never become code.
 */
export interface Code {
  readonly [brand]: true;
  readonly source: string;
  /** An identifier or a literal: using it twice costs nothing. */
  readonly atomic: boolean;
}

class Piece implements Code {
  declare readonly [brand]: true;
  constructor(
    readonly source: string,
    readonly atomic: boolean,
  ) {}
}

/** What can be interpolated. Strings are quoted, and the items of an array are separated by commas. */
export type Operand = Code | string | number | boolean | undefined | readonly Operand[];

const COMMA = 0x2c;
/** Printable ASCII other than `'` and the backslash: it needs no escapes between single quotes. */
const PLAIN = /^[ -&(-[\]-~]*$/;
const BEYOND_ASCII = /[\u0080-\uffff]/g;

/** Source that is all ASCII takes half the memory. */
export function inAscii(source: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return source.replace(BEYOND_ASCII, escaped);
}

function sourceOf(operand: Operand): string {
  if (operand instanceof Piece) return operand.source;
  if (typeof operand === 'number') return operand < 0 || Object.is(operand, -0) ? `(-${-operand})` : `${operand}`;
  if (typeof operand === 'string') return PLAIN.test(operand) ? `'${operand}'` : inAscii(JSON.stringify(operand));
  if (!Array.isArray(operand)) return JSON.stringify(operand) ?? 'undefined';
  let source = operand.length === 0 ? '' : sourceOf(operand[0]);
  for (let index = 1; index < operand.length; index++) source += `,${sourceOf(operand[index])}`;
  return source;
}

export function js(template: TemplateStringsArray, ...operands: Operand[]): Code {
  let source = template[0];
  for (let index = 0; index < operands.length; index++) source += sourceOf(operands[index]) + template[index + 1];
  return new Piece(source, false);
}

/** A fixed word of the generated code, such as a parameter's name. */
export function word(template: TemplateStringsArray): Code {
  return new Piece(template[0], true);
}

export function literal(value: string | number | boolean | undefined): Code {
  return new Piece(sourceOf(value), true);
}

/** Plain data. It goes through JSON.parse, where `__proto__` is a key like any other. */
export function data(value: unknown): Code {
  return js`JSON.parse(${JSON.stringify(value)})`;
}

export function identifier(serial: number): Code {
  return new Piece(`v${serial}`, true);
}

export function join(pieces: readonly Code[], separator: Code): Code {
  let source = pieces.length > 0 ? pieces[0].source : '';
  for (let index = 1; index < pieces.length; index++) source += separator.source + pieces[index].source;
  return new Piece(source, pieces.length === 1 && pieces[0].atomic);
}

/** The source of an array of these, in ASCII. It is made with no string between, since it can be long. */
export function arrayInBytes(items: readonly Code[]): Uint8Array {
  const bytes = unfilledBytes(items.reduce((size, { source }) => size + source.length + 1, 2));
  let at = writeLatin1(bytes, 0, '[');
  for (const { source } of items) {
    at += writeLatin1(bytes, at, source);
    bytes[at++] = COMMA;
  }
  writeLatin1(bytes, at, ']');
  return bytes;
}
