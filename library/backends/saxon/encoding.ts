import { codePointName, limitExceeded, shown, XsltError } from '../../../engine/host.js';
import {
  type ByteSink,
  type Charset,
  findCharset,
  type ResultFormat,
  type RunEnvironment,
  UTF_8,
} from '../../../engine/run.js';
import { knownEncoding } from './serialization.js';

const ENCODING_NAME =
  /^(<\?xml [^>]*?encoding=")[^"]*|(<meta (?:http-equiv="Content-Type" content="[^"]*charset=|charset="))[^"]*/g;
const VERBATIM = String.raw`<!--.*?-->|<\?.*?>|<!DOCTYPE[^>]*>`;
const RAW_TEXT = String.raw`<script[\s>].*?</script>|<style[\s>].*?</style>`;
/** The parts of a serialized document. The groups are a CDATA section, a tag, and text. */
const PARTS = String.raw`(<!\[CDATA\[.*?\]\]>)|(<[^>"]*(?:"[^"]*"[^>"]*)*>)|([^<]+)`;

/** Writes a character reference for what the encoding lacks, wherever markup allows one. */
function withReferences(markup: string, isHtml: boolean, lacks: (character: string) => boolean): string {
  const escaped = (text: string, before = '', after = ''): string =>
    text.replace(/\P{ASCII}/gu, (each) => (lacks(each) ? `${before}&#${each.codePointAt(0)};${after}` : each));
  const parts = new RegExp([VERBATIM, ...(isHtml ? [RAW_TEXT] : []), PARTS].join('|'), 'gis');
  return markup.replace(parts, (part, cdata?: string, tag?: string, text?: string) => {
    if (cdata !== undefined) return escaped(cdata, ']]>', '<![CDATA[');
    if (tag !== undefined) return tag.replace(/"[^"]*"/g, (value) => escaped(value));
    return text === undefined ? part : escaped(text);
  });
}

/** Makes a result that saxon-js wrote for UTF-8 fit another encoding. */
function adapted(serialized: string, { method, encoding }: ResultFormat, charset: Charset): string {
  const lacks = (character: string): boolean => charset.has?.(character.codePointAt(0) as number) === false;
  let text = serialized.replace(/^\uFEFF/, '');
  if (method !== 'text' && knownEncoding(encoding) === 'UTF-8') {
    text = text.replace(ENCODING_NAME, (_, declaration, meta) => (declaration ?? meta) + encoding);
    text = withReferences(text, method === 'html', lacks);
  }
  for (const [character] of text.matchAll(/\P{ASCII}/gu)) {
    if (!lacks(character)) continue;
    const message = `${encoding} has no ${codePointName(character.codePointAt(0) as number)}, and no reference can stand for it there`;
    throw new XsltError('OUTPUT_INVALID', message, { hint: 'write the result as UTF-8' });
  }
  return text;
}

/** Writes what saxon-js serialized, in the encoding that was asked for. */
export function writeEncoded(
  text: string,
  format: ResultFormat,
  sink: ByteSink,
  { limits }: RunEnvironment,
): ResultFormat {
  const charset = findCharset(format.encoding);
  if (charset === undefined) {
    throw new XsltError('OUTPUT_INVALID', `the output encoding "${shown(format.encoding)}" is unknown (SESU0007)`);
  }
  const bytes = charset.convert(Buffer.from(charset === UTF_8 ? text : adapted(text, format, charset)), true);
  if (bytes.length > limits.outputBytes) throw limitExceeded('outputBytes', limits);
  sink.write(bytes);
  return format;
}
