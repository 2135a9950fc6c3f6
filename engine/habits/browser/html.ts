import { Trait } from '../../output/dialect.js';
import { percentEncoded } from '../../output/html-dialects.js';
import { words } from '../../output/html-vocabulary.js';
import type { StartTag } from '../../output/start-tag.js';
import { XML_ATTRIBUTE_ESCAPES } from '../../output/xml-dialect.js';
import type { Name } from '../../tree/names.js';
import { LibxmlHtml } from '../libxslt/html.js';

const RAW_TEXT = words('iframe noembed noframes plaintext script style xmp');
/** What it has beyond the void elements and the blocks of HTML 4. */
const VOID = words('bgsound embed keygen source track wbr');
const BLOCKS = words('bgsound keygen noembed plaintext source track wbr');

/** The HTML of Chromium's libxml2, which is later than xsltproc's and nearer to HTML5. */
export class ChromiumHtml extends LibxmlHtml {
  override readonly metaStandsForHead = false;
  readonly metaHasCharset = true;

  override elementTraits(name: Name): number {
    const local = name.uri === '' ? name.local.toLowerCase() : '';
    return (
      (super.elementTraits(name) & ~Trait.RawText) |
      (RAW_TEXT.has(local) ? Trait.RawText : 0) |
      (VOID.has(local) ? Trait.Void : 0) |
      (BLOCKS.has(local) ? Trait.Block : 0)
    );
  }

  override emptyEnd(_name: Name, traits: number): string | undefined {
    return traits & Trait.Void ? '>' : undefined;
  }

  override attributeValue(element: Name, attribute: Name, value: string): string {
    const traits = this.attributeTraits(attribute);
    if (traits & Trait.Boolean) return '';
    const isAnchor = element.local.toLowerCase() === 'a';
    const isUri = traits & Trait.Uri && element.uri === '' && (isAnchor || attribute.local.toLowerCase() !== 'name');
    const start = isUri ? value.search(/[^ \t\r\n]|$/) : value.length;
    const text = value.slice(0, start) + value.slice(start).replace(/[^!-~]+/g, percentEncoded);
    return `="${text.replace(/[<>&"]/g, (each) => XML_ATTRIBUTE_ESCAPES[each as '<'])}"`;
  }
}

/** A meta element that names an encoding is made to name the right one. */
export function adoptHtmlMeta(tag: StartTag, encoding: string): boolean {
  const charset = tag.find('charset');
  const own = charset ?? (tag.find('http-equiv')?.value.toLowerCase() === 'content-type' && tag.find('content'));
  if (!own) return false;
  if (own.value.toLowerCase().includes(encoding.toLowerCase())) return true;
  tag.replace(own, charset ? encoding : `text/html; charset=${encoding}`);
  return true;
}
