import { hexDigest, utf8Bytes, utf8Length, zeroedBytes } from '#platform';
import { hexOf } from '../base/bytes.js';
import type { FunctionDefinition } from '../core/machine/function-definition.js';
import type { ExtensionContext } from './habits.js';
import { md4 } from './md4.js';
import type { ExtensionModule } from './module.js';
import { checkLength, xmlTextOf } from './results.js';

/** A key is padded with zeros to this many bytes. */
const KEY_BYTES = 128;

const hash = (digest: (text: string) => string): FunctionDefinition => ({
  parameters: ['string'],
  returns: 'string',
  pure: true,
  call: ({ environment }: ExtensionContext, text: string): string =>
    text === '' && environment.habits.exslt.emptyHash ? '' : digest(text),
});

/** Enciphers or deciphers the bytes in place. */
function rc4(password: string, bytes: Uint8Array): Uint8Array {
  if (utf8Length(password) > KEY_BYTES) throw new Error(`the key is longer than ${KEY_BYTES} bytes`);
  const key = zeroedBytes(KEY_BYTES);
  key.set(utf8Bytes(password));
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

function encrypt(context: ExtensionContext, key: string, text: string): string {
  checkLength(context, 2 * utf8Length(text));
  return key === '' ? '' : hexOf(rc4(key, utf8Bytes(text)));
}

function decrypt(_: ExtensionContext, key: string, hex: string): string {
  if (key === '') return '';
  if (hex.length % 2 !== 0 || /[^\da-f]/i.test(hex))
    throw new Error('the cipher text is not pairs of hexadecimal digits');
  const text = xmlTextOf(
    rc4(
      key,
      Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16)),
    ),
  );
  if (text === undefined) throw new Error('the deciphered bytes are not text: the key may be wrong');
  return text;
}

/** EXSLT crypto, as libexslt defines it. Text is taken as UTF-8, and bytes are given in hexadecimal. */
export const crypto = (): ExtensionModule => ({
  md4: hash((text) => hexOf(md4(utf8Bytes(text)))),
  md5: hash((text) => hexDigest('md5', text)),
  sha1: hash((text) => hexDigest('sha1', text)),
  rc4_encrypt: { parameters: ['string', 'string'], returns: 'string', pure: true, call: encrypt },
  rc4_decrypt: { parameters: ['string', 'string'], returns: 'string', pure: true, call: decrypt },
});
