/** What libxml2 2.9.14 reads past without being asked to recover. */

import { canonicalEncoding } from '../../base/encoding-names.js';
import type { Resource } from '../../base/resource.js';
import { evidentEncoding } from '../../xml/encoding.js';
import type { Recovery } from '../../xml/recovery.js';

const HEAD_BYTES = 512;

const headOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));

function declaredEncoding(head: string): string | undefined {
  const label = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)/.exec(head)?.[1];
  return label && canonicalEncoding(label);
}

/** libxml2 takes `version="1."`, and needs no space after `encoding="UTF-8"`. */
function withMendedDeclaration(bytes: Uint8Array): Uint8Array {
  const head = headOf(bytes);
  const mended = head
    .replace(/^(<\?xml\s+version\s*=\s*["']1\.)(?=["'])/, (start) => `${start}0`)
    .replace(/^<\?xml\s[^>]*?["']UTF-?8["'](?=standalone)/i, (start) => `${start} `);
  if (mended === head) return bytes;
  const whole = new Uint8Array(bytes.length + mended.length - head.length);
  whole.set(Array.from(mended, (character) => character.charCodeAt(0)));
  whole.set(bytes.subarray(head.length), mended.length);
  return whole;
}

function reread(resource: Resource): Resource | undefined {
  const { name = 'UTF-8', mark = 0 } = evidentEncoding(resource.bytes) ?? {};
  const text = resource.bytes.subarray(mark);
  if (name === 'UTF-8') {
    // The declaration overrules a UTF-8 byte-order mark.
    const bytes = withMendedDeclaration(text);
    return bytes === text && mark === 0 ? undefined : { ...resource, bytes };
  }
  // A wide encoding overrules a declaration of UTF-8, and half a character at the end is dropped.
  const isOverruled = declaredEncoding(headOf(text).replaceAll('\0', '')) === 'UTF-8';
  const bytes = resource.bytes.subarray(0, resource.bytes.length - (text.length % 2));
  return { ...resource, bytes, charset: isOverruled ? name : resource.charset };
}

export const LIBXML_RECOVERY: Recovery = {
  namespaces: true,
  missingEntities: true,
  punctuation: true,
  malformedIncludes: true,
  mislabelledUtf8: true,
  reread,
};
