import { utf8Text } from '#platform';
import { checkUtf8, detectEncoding, toUtf8 } from '../../engine/documents.js';
import { decodeHtml } from '../../engine/formats/html/encoding.js';
import { environmentOf, noteOfError } from './inputs.js';
import type { Note, RawFile } from './protocol.js';

/** The text of a file that was opened, in whatever encoding it shows or declares. */
export function decode({ name, bytes }: RawFile): string | Note {
  const resource = { uri: name, bytes };
  try {
    if (/\.html?$/i.test(name))
      return decodeHtml(
        resource,
        environmentOf({ files: [] }, () => {}),
      );
    const encoding = detectEncoding(resource, /\.(?:dtd|ent|mod)$/i.test(name));
    const utf8 = toUtf8(resource, encoding);
    checkUtf8({ uri: name, bytes: utf8 }, encoding);
    return utf8Text(utf8);
  } catch (error) {
    return noteOfError(error);
  }
}
