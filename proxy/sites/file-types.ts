import { isAscii, isUtf8 } from 'node:buffer';
import { open } from 'node:fs/promises';

/** These name their own encoding, and a charset in the header would overrule it. */
const SELF_DESCRIBING = /xml|^text\/(html|css)/;
/** The name of such a file says little about its content. */
const VAGUE = /^(application\/octet-stream|text\/x-)/;
/** A declaration or an xml-stylesheet instruction, after any byte-order mark and comments. */
const XML_START = /^[\xef\xbb\xbf\xfe\xff]*(\s|<!--([^-]|-(?!->))*-->)*<\?xml/;
const SAMPLE_BYTES = 64 * 1024;

async function startOf(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(SAMPLE_BYTES), 0, SAMPLE_BYTES, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** The Content-Type of a file, given the one that its name suggests. Only text that shows itself UTF-8 is labelled so. */
export async function typeOfFile(path: string, suggested: string): Promise<string> {
  const [type, charset] = suggested.split(';');
  if (SELF_DESCRIBING.test(type) || (charset === undefined && !VAGUE.test(type))) return type;
  const start = await startOf(path);
  const isXml = type === 'text/x-opml' || XML_START.test(start.toString('latin1', 0, 4096).replaceAll('\0', ''));
  if (isXml && VAGUE.test(type)) return 'application/xml';
  // The sample may end within a character.
  const isUnicode = (start.length < SAMPLE_BYTES ? [0] : [0, 1, 2, 3]).some((cut) =>
    isUtf8(start.subarray(0, start.length - cut)),
  );
  return isUnicode && !isAscii(start) ? suggested : type;
}
