/** What the engine needs of its host, as Node.js gives it. browser.ts exports the same names. */
import { Script } from 'node:vm';
import * as standard from '@exodus/bytes/encoding.js'; // deferred
import * as codecs from '@exodus/bytes/multi-byte.js'; // deferred
import iconv from 'iconv-lite'; // deferred
import { type Codec, type StandardDecoder, TIMED_OUT } from './types.js';

export { isAscii, isUtf8 } from 'node:buffer';
export { type Codec, TIMED_OUT };

export const GENERATED_FILENAME = 'xsltkit-generated';

/** Every array that is made here is a Buffer, so the engine's loops meet one kind of array. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export const zeroedBytes = (size: number): Uint8Array => Buffer.alloc(size);
/** It has an ArrayBuffer of its own, whose memory has not been touched. */
export const unfilledBytes = (size: number): Uint8Array<ArrayBuffer> => Buffer.allocUnsafeSlow(size);
export const joinBytes = (parts: readonly Uint8Array[]): Uint8Array => Buffer.concat(parts);
export const sameBytes = (left: Uint8Array, right: Uint8Array): boolean => Buffer.compare(left, right) === 0;

export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): void {
  asBuffer(from).copy(to, at, start, end);
}

export const findByte = (bytes: Uint8Array, byte: number, from: number): number => asBuffer(bytes).indexOf(byte, from);
/** The offset of a text's UTF-8, or -1. */
export const findText = (bytes: Uint8Array, text: string, from: number): number => asBuffer(bytes).indexOf(text, from);

export const utf8Bytes = (text: string): Uint8Array => Buffer.from(text);
export const utf8Length = (text: string): number => Buffer.byteLength(text);

export function utf8Text(bytes: Uint8Array, start?: number, end?: number): string {
  return asBuffer(bytes).toString('utf8', start, end);
}

/** One character for each byte. */
export function latin1Text(bytes: Uint8Array, start?: number, end?: number): string {
  return asBuffer(bytes).toString('latin1', start, end);
}

/** Keeps a surrogate that has no partner. */
export const utf16Text = (littleEndian: Uint8Array): string => asBuffer(littleEndian).toString('utf16le');

/** These two return how many bytes they wrote. There must be room. */
export const writeUtf8 = (bytes: Uint8Array, at: number, text: string): number =>
  asBuffer(bytes).write(text, at, 3 * text.length);
export const writeLatin1 = (bytes: Uint8Array, at: number, text: string): number =>
  asBuffer(bytes).write(text, at, text.length, 'latin1');

/** For the encodings that `legacyCodec` lacks or gets wrong. It throws at what it cannot encode or decode. */
export function multiByteCodec(encoding: 'iso-2022-jp' | 'gb18030'): Codec | undefined {
  const decode = codecs.createMultibyteDecoder(encoding);
  return { encode: codecs.createMultibyteEncoder(encoding), decode: (bytes) => decode(bytes) };
}

export function legacyCodec(encoding: string): Codec | undefined {
  if (!iconv.encodingExists(encoding)) return undefined;
  return {
    encode: (text) => iconv.encode(text, encoding, { addBOM: false }),
    decode: (bytes) => iconv.decode(asBuffer(bytes), encoding),
    decoder() {
      const decoder = iconv.getDecoder(encoding);
      return (chunk, isLast) => decoder.write(asBuffer(chunk)) + ((isLast && decoder.end()) || '');
    },
  };
}

/** For an encoding of the WHATWG standard. Node's own TextDecoder departs from that. */
export function standardDecoder(label: string, fatal: boolean): StandardDecoder | undefined {
  const name = standard.normalizeEncoding(label);
  return name === null || name === 'replacement' ? undefined : new standard.TextDecoder(name, { fatal });
}

export function hexDigest(algorithm: 'md5' | 'sha1', text: string): string {
  return process.getBuiltinModule('node:crypto').createHash(algorithm).update(text).digest('hex');
}

export const environmentVariable = (name: string): string | undefined => process.env[name];

/** In milliseconds. Unlike `performance`, it loads no module. */
export const now = (): number => process.uptime() * 1000;

/** The value of an expression. Only codegen/evaluate.ts calls it. */
export function evaluateSource<T>(source: string): T {
  return new Script(source, { filename: GENERATED_FILENAME }).runInThisContext();
}

let invoker: Script | undefined;
/** Where scripts run. In a sandbox such as Jest's, it is not our `globalThis`. */
let scriptGlobal: object | undefined;
const PENDING_WORK = Symbol.for('xsltkit.work');

/** Runs synchronous work, and stops it wherever it is when the time is up. */
export function withTimeout<T>(work: () => T, milliseconds: number): T {
  invoker ??= new Script('globalThis[Symbol.for("xsltkit.work")]()');
  scriptGlobal ??= evaluateSource<object>('globalThis');
  Reflect.set(scriptGlobal, PENDING_WORK, work);
  try {
    return invoker.runInThisContext({ timeout: Math.min(Math.ceil(milliseconds), 2 ** 32 - 1), displayErrors: false });
  } catch (error) {
    throw (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? TIMED_OUT : error;
  } finally {
    Reflect.deleteProperty(scriptGlobal, PENDING_WORK);
  }
}
