import { labelToName, legacyHookDecode } from '@exodus/bytes/encoding.js';
import sniff from 'html-encoding-sniffer';
import { isAscii, isUtf8, latin1Text, utf8Text } from '#platform';
import { latin1Bytes } from '../../base/bytes.js';
import { XsltError } from '../../base/errors.js';
import type { Resource } from '../../base/resource.js';
import { encodingOfMark } from '../../xml/encoding.js';
import type { XmlEnvironment } from '../../xml/habits.js';
import { toUtf8 } from '../../xml/source-text.js';
import { placeInText } from '../text.js';

const NONE = '';
/** How far a late `<meta charset>` is looked for. */
const HEAD_BYTES = 256 * 1024;
const XML_DECLARATION = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)/;

/** Markup is ASCII, so UTF-16 without a mark has a zero in every other byte where a tag starts. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = latin1Text(bytes, 0, 1024);
  const tag = head.search(/<\0[a-z!?]\0/i);
  if (tag < 0) return undefined;
  return tag % 2 === 0 ? 'UTF-16LE' : 'UTF-16BE';
}

/** A browser that meets the declaration after the first 1024 bytes reads the page again. */
function lateDeclaration(head: string): string | undefined {
  const tags = head.matchAll(/<!--.*?(?:-->|$)|<script\b.*?(?:<\/script|$)|(<meta\s[^<>]*>)/gis);
  for (const [, meta] of tags) {
    const name = meta && sniff(latin1Bytes(meta), { defaultEncoding: NONE });
    if (name) return name;
  }
  return undefined;
}

function declaredEncoding({ bytes, charset }: Resource): string | undefined {
  const early = sniff(bytes, { transportLayerEncodingLabel: charset, defaultEncoding: NONE });
  if (early !== NONE) return early;
  if (isAscii(bytes) && !bytes.includes(0x1b)) return undefined;
  const head = latin1Text(bytes, 0, HEAD_BYTES);
  const name = lateDeclaration(head) ?? labelToName(XML_DECLARATION.exec(head)?.[1] ?? '') ?? undefined;
  return name?.startsWith('UTF-16') ? 'UTF-8' : name;
}

/**
 * Decodes a page as browsers do: by its byte-order mark, the charset that came with it, or its meta element; and
 * with none of these as UTF-8 if it is valid, or else as windows-1252. Whatever may be a misreading gets a warning.
 */
export function decodeHtml(resource: Resource, environment: XmlEnvironment): string {
  const { uri, bytes } = resource;
  const marked = encodingOfMark(bytes);
  if (marked?.name.startsWith('UTF-32')) return utf8Text(toUtf8(resource, marked));
  const declared = marked?.name ?? unmarkedUtf16(bytes) ?? declaredEncoding(resource);
  if (declared === 'replacement') {
    const details = { uri: uri || undefined, hint: 'convert the page to UTF-8' };
    throw new XsltError('XML_ENCODING', 'the page declares an encoding that browsers refuse to read', details);
  }
  const isValidUtf8 = isUtf8(bytes);
  const encoding = declared ?? (isValidUtf8 ? 'UTF-8' : 'windows-1252');
  const text = legacyHookDecode(bytes, encoding);
  const warn = (about: RegExp, warning: string): void => {
    const offset = text.search(about);
    if (offset < 0) return;
    const { line, column } = placeInText(uri, text, offset);
    environment.report({
      kind: 'warning',
      text: warning,
      uri: uri || undefined,
      line,
      column,
      cause: { code: 'XML_ENCODING' },
    });
  };
  if (declared === undefined && !isValidUtf8) {
    warn(
      /\P{ASCII}/u,
      'the page is not UTF-8 and declares no encoding, so it is read as windows-1252; add <meta charset>',
    );
  } else if (!isValidUtf8) {
    warn(/\uFFFD/, `the page has bytes that are not valid in its encoding, ${encoding}; they are read as U+FFFD`);
  } else if (!encoding.startsWith('UTF-') && !isAscii(bytes)) {
    warn(/\P{ASCII}/u, `the page is read as ${encoding}, the encoding that it declares, but it looks like UTF-8`);
  }
  return text;
}
