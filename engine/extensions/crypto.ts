import type { CallContext, FunctionDefinition } from '../runtime/function-definition.js';
import { md4 } from './md4.js';
import type { ExtensionModule } from './module.js';
import { checkLength, xmlTextOf } from './results.js';

/** A key is padded with zeros to this many bytes. */
const KEY_BYTES = 128;

const hash = (digest: (text: string) => string): FunctionDefinition => ({
  parameters: ['string'],
  returns: 'string',
  pure: true,
  call: ({ environment }: CallContext, text: string): string =>
    text === '' && environment.habits.exslt.emptyHash ? '' : digest(text),
});

const builtInHash = (algorithm: string): FunctionDefinition =>
  hash((text) => process.getBuiltinModule('node:crypto').createHash(algorithm).update(text).digest('hex'));

/** Enciphers or deciphers the bytes in place. */
function rc4(password: string, bytes: Buffer): Buffer {
  if (Buffer.byteLength(password) > KEY_BYTES) throw new Error(`the key is longer than ${KEY_BYTES} bytes`);
  const key = Buffer.alloc(KEY_BYTES);
  key.write(password);
  const box = Uint8Array.from({ length: 256 }, (_, index) => index);
  const swap = (first: number, second: number): void => {
    const held = box[first];
    box[first] = box[second];
    box[second] = held;
  };
  for (let index = 0, other = 0; index < 256; index++) {
    other = (other + box[index] + key[index % KEY_BYTES]) & 255;
    swap(index, other);
  }
  for (let at = 0, other = 0; at < bytes.length; at++) {
    const index = (at + 1) & 255;
    other = (other + box[index]) & 255;
    swap(index, other);
    bytes[at] ^= box[(box[index] + box[other]) & 255];
  }
  return bytes;
}

function encrypt(context: CallContext, key: string, text: string): string {
  checkLength(context, 2 * Buffer.byteLength(text));
  return key === '' ? '' : rc4(key, Buffer.from(text)).toString('hex');
}

function decrypt(_: CallContext, key: string, hex: string): string {
  if (key === '') return '';
  if (hex.length % 2 !== 0 || /[^\da-f]/i.test(hex))
    throw new Error('the cipher text is not pairs of hexadecimal digits');
  const text = xmlTextOf(rc4(key, Buffer.from(hex, 'hex')));
  if (text === undefined) throw new Error('the deciphered bytes are not text: the key may be wrong');
  return text;
}

/** EXSLT crypto, as libexslt defines it. Text is taken as UTF-8, and bytes are given in hexadecimal. */
export const crypto = (): ExtensionModule => ({
  md4: hash((text) => md4(Buffer.from(text)).toString('hex')),
  md5: builtInHash('md5'),
  sha1: builtInHash('sha1'),
  rc4_encrypt: { parameters: ['string', 'string'], returns: 'string', pure: true, call: encrypt },
  rc4_decrypt: { parameters: ['string', 'string'], returns: 'string', pure: true, call: decrypt },
});
