import { isAscii, isUtf8, utf8Text } from '#platform';
import type { Encoding } from './encoding.js';
import type { XmlEnvironment } from './habits.js';

/** What É or ß and a following sign, such as a no-break space, happen to spell in UTF-8. */
const CHANCE = /[\u0180-\u02ff\u0700-\u07ff]/;

export const isWestern = ({ name }: Encoding): boolean => /^(ISO-8859-15?|windows-1252)$/i.test(name);

/** Any bytes are valid in a Western 8-bit encoding, so UTF-8 under such a name would be garbled without a word. */
export function warnOfUtf8(bytes: Uint8Array, { name }: Encoding, uri: string, environment: XmlEnvironment): void {
  if (environment.habits.recovery.mislabelledUtf8 || isAscii(bytes) || !isUtf8(bytes)) return;
  const at = bytes.findIndex((byte) => byte > 0x7f);
  const [character] = utf8Text(bytes, at, Math.min(at + 4, bytes.length));
  if (CHANCE.test(character)) return;
  const text = `the encoding is given as ${name}, but the bytes look like UTF-8, so "${character}" will be garbled: change it to UTF-8`;
  environment.report({ kind: 'warning', text, uri: uri || undefined, cause: { code: 'XML_ENCODING' } });
}
