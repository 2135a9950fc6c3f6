/** What the engine needs of its host, from the web's standard interfaces alone. node.ts describes each. */
import { type Codec, type StandardDecoder, TIMED_OUT } from './types.js';

export { type Codec, TIMED_OUT };

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** A call can take only so many arguments. */
const ARGUMENTS_AT_ONCE = 8192;

export function isAscii(bytes: Uint8Array): boolean {
  let bits = 0;
  for (let at = 0; at < bytes.length; at++) bits |= bytes[at];
  return bits < 0x80;
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export const zeroedBytes = (size: number): Uint8Array<ArrayBuffer> => new Uint8Array(size);
export const unfilledBytes = zeroedBytes;

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export function sameBytes(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && left.every((byte, at) => byte === right[at]);
}

export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): void {
  to.set(from.subarray(start, end), at);
}

export const findByte = (bytes: Uint8Array, byte: number, from: number): number => bytes.indexOf(byte, from);

export function findText(bytes: Uint8Array, text: string, from: number): number {
  const wanted = encoder.encode(text);
  let at = bytes.indexOf(wanted[0], from);
  while (at >= 0 && !sameBytes(wanted, bytes.subarray(at, at + wanted.length))) at = bytes.indexOf(wanted[0], at + 1);
  return at;
}

export const utf8Bytes = (text: string): Uint8Array => encoder.encode(text);
export const utf8Length = (text: string): number => encoder.encode(text).length;
export const utf8Text = (bytes: Uint8Array, start?: number, end?: number): string =>
  decoder.decode(bytes.subarray(start, end));

function textOfUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += ARGUMENTS_AT_ONCE) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + ARGUMENTS_AT_ONCE));
  }
  return text;
}

/** TextDecoder's `latin1` is windows-1252. */
export function latin1Text(bytes: Uint8Array, start?: number, end?: number): string {
  const part = bytes.subarray(start, end);
  return part.length > 64 && isAscii(part) ? decoder.decode(part) : textOfUnits(part);
}

export const utf16Text = (littleEndian: Uint8Array): string =>
  textOfUnits(new Uint16Array(new Uint8Array(littleEndian).buffer));

export const writeUtf8 = (bytes: Uint8Array, at: number, text: string): number =>
  encoder.encodeInto(text, bytes.subarray(at)).written;

export function writeLatin1(bytes: Uint8Array, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
  return text.length;
}

export function standardDecoder(label: string, fatal: boolean): StandardDecoder | undefined {
  try {
    return new TextDecoder(label, { fatal });
  } catch {
    return undefined;
  }
}

/** A browser has no encoders, so this encodes only the characters that are one byte long. */
export function legacyCodec(encoding: string): Codec | undefined {
  const standard = standardDecoder(encoding, false);
  if (standard === undefined) return undefined;
  const decode = (bytes: Uint8Array): string => standard.decode(bytes, { stream: false });
  const bytesOf = new Map(Array.from({ length: 256 }, (_, byte) => [decode(Uint8Array.of(byte)), byte]));
  return { encode: (text) => Uint8Array.from(text, (character) => bytesOf.get(character) ?? 0x3f), decode };
}

export const multiByteCodec = (_encoding: 'iso-2022-jp' | 'gb18030'): Codec | undefined => undefined;

export function hexDigest(algorithm: 'md5' | 'sha1', _text: string): string {
  throw new Error(`a browser has no synchronous ${algorithm}`);
}

export const environmentVariable = (_name: string): string | undefined => undefined;
export const now = (): number => performance.now();

/** A classic script can learn its own nonce only while it first runs. */
const ownNonce = globalThis.document?.currentScript?.nonce;
/** Each refusal is reported to the site, so there is only one. */
let isEvalRefused = false;

function evaluateInScript<T>(source: string): T {
  const script: HTMLElement & { value?: T } = document.createElementNS('http://www.w3.org/1999/xhtml', 'script');
  script.nonce = ownNonce || [...document.scripts].find(({ nonce }) => nonce)?.nonce || '';
  try {
    script.textContent = `document.currentScript.value=${source}`;
    document.documentElement.append(script);
  } catch {
    // Trusted Types have refused the text.
  }
  script.remove();
  if (script.value !== undefined) return script.value;
  throw new EvalError(
    "stylesheets are compiled to JavaScript, and the page's Content-Security-Policy forbids both eval and an inline " +
      "script with a nonce. Give xsltkit's script a nonce, allow 'unsafe-eval', or render with `xsltkit proxy`.",
  );
}

/** Where a policy forbids eval, an inline script with the page's nonce does the same. */
function evaluate<T>(source: string): T {
  try {
    if (!isEvalRefused) return new Function(`return ${source}`)();
  } catch (error) {
    if (!(error instanceof EvalError) || globalThis.document === undefined) throw error;
    isEvalRefused = true;
  }
  return evaluateInScript(source);
}

/** The code is handed the classes whose names an old page may have taken. */
export const evaluateSource = <T>(source: string): T =>
  evaluate<(...classes: unknown[]) => T>(`function(Map,Set){return ${source}\n}`)(Map, Set);

/** Nothing can interrupt a script from within. To bound the time, run it in a worker and end that. */
export const withTimeout = <T>(work: () => T, _milliseconds: number): T => work();
