/**
 * A page had the encoding that xsl:output names, and its scripts, its CSS and its forms went by that. A document that a
 * script makes cannot have it, so each of those elements is told.
 */
import { standardDecoder } from '#platform';

/** What holds no elements, or one of those tags and, for a script, its text. The serializers escape `>` in attributes. */
const MARKUP =
  /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<(style|xmp)[\s>].*?<\/\1>|(<(script|link|form)\b(?![-:.]))([^>]*>)((?<=<script[^>]*)(?<!\/>).*?<\/script>)?/gis;

/** The encoding that a browser would use for this label. Linked files are never taken for UTF-16. */
export function encodingOf(label = 'utf-8'): string {
  const encoding = standardDecoder(label, false)?.encoding ?? 'utf-8';
  return encoding.startsWith('utf') ? 'utf-8' : encoding;
}

export function withEncoding(markup: string, encoding: string): string {
  return markup.replace(MARKUP, (whole, _, start?: string, name = '', rest = '', text = '') => {
    const isForm = name.toLowerCase() === 'form';
    if (start === undefined || /\s(accept-)?charset=/i.test(rest) || !(isForm || /\s(src|href)=/i.test(rest)))
      return whole;
    return `${start} ${isForm ? 'accept-' : ''}charset="${encoding}"${rest}${text}`;
  });
}

/** Old pages load their scripts with document.write(). */
export function writeIn(encoding: string): void {
  for (const name of ['write', 'writeln'] as const) {
    const write = document[name].bind(document);
    document[name] = (...texts) => write(withEncoding(texts.join(''), encoding));
  }
}
