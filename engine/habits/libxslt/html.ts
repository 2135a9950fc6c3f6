import { htmlName } from '../../base/escaped-names.js';
import type { OutputBuffer } from '../../output/buffer.js';
import type { Charset } from '../../output/charsets.js';
import { Trait } from '../../output/dialect.js';
import { Escaper } from '../../output/escaper.js';
import { percentEncoded } from '../../output/html-dialects.js';
import { words } from '../../output/html-vocabulary.js';
import type { Layout } from '../../output/layout.js';
import { reference, TEXT_ESCAPES, XmlDialect } from '../../output/xml-dialect.js';
import type { Name } from '../../tree/names.js';
import { LibxmlHtmlLayout } from './html-layout.js';
import { LIBXML_BOOLEAN, LIBXML_VOID } from './xml.js';

/** The elements of HTML 4 that libxml2 does not count as inline. */
const BLOCKS = words(
  'address area base blockquote body caption center col colgroup dd dir div dl dt fieldset form frame frameset h1 h2 ' +
    'h3 h4 h5 h6 head hr html isindex legend li link menu meta noframes noscript ol optgroup option p param pre style ' +
    'table tbody td tfoot th thead title tr ul',
);
const URI_ATTRIBUTES = words('action href name src');
const NOT_IN_URI = /[^\w.!~*'()@/:=?;#%&,+<>-]/;
/** Server-side includes and script macros are left as they are. */
const ATTRIBUTE_SPECIALS = /<!--.*?-->|&\{[^}]*\}|[<>&]/gs;

export class LibxmlHtml extends XmlDialect {
  override readonly method = 'html';
  override readonly instructionEnd = '>';
  override readonly metaEnd = '>';
  readonly keepsEmptyDeclaration = true;
  readonly metaStandsForHead: boolean = true;
  private readonly uri = new Escaper({ refuse: new RegExp(`[<>&]|${NOT_IN_URI.source}`), has: undefined });

  constructor({ has }: Charset) {
    const raw = new Escaper({ has, lacking: reference });
    super({
      text: new Escaper({ replace: TEXT_ESCAPES, has, lacking: reference }),
      attribute: new Escaper({ refuse: /["<>&]/, has, lacking: reference }),
      raw,
      verbatim: raw,
      cdata: raw,
    });
  }

  override nameText(name: Name): string {
    return name.uri === '' ? htmlName(name.local) : name.text;
  }

  override elementTraits(name: Name): number {
    const local = name.local.toLowerCase();
    const anywhere =
      (local === 'script' || local === 'style' ? Trait.RawText : 0) |
      (local === 'html' || local === 'head' || local === 'meta' ? Trait.Watched : 0) |
      // Meant for p, pre and param.
      (name.local.startsWith('p') ? Trait.Compact : 0);
    if (name.uri !== '') return anywhere;
    return anywhere | (BLOCKS.has(local) ? Trait.Block : 0) | (LIBXML_VOID.has(local) ? Trait.Void : 0);
  }

  override attributeTraits({ local, uri }: Name): number {
    if (LIBXML_BOOLEAN.has(local.toLowerCase())) return Trait.Boolean;
    return uri === '' && URI_ATTRIBUTES.has(local.toLowerCase()) ? Trait.Uri : 0;
  }

  override emptyEnd({ local, uri }: Name, traits: number): string | undefined {
    return traits & Trait.Void || (uri === '' && local.toLowerCase() === 'li') ? '>' : undefined;
  }

  override attributeEscaper(traits: number): Escaper | undefined {
    return traits & Trait.Boolean ? undefined : traits & Trait.Uri ? this.uri : this.attribute;
  }

  override attributeValue(element: Name, attribute: Name, value: string): string {
    const traits = this.attributeTraits(attribute);
    if (traits & Trait.Boolean) return '';
    let text = value.replace(ATTRIBUTE_SPECIALS, (each) => TEXT_ESCAPES[each as '<'] ?? each);
    const isAnchor = element.local.toLowerCase() === 'a';
    if (traits & Trait.Uri && element.uri === '' && (isAnchor || attribute.local.toLowerCase() !== 'name')) {
      text = text.replace(/^[ \t\r\n]+/, '').replace(new RegExp(`${NOT_IN_URI.source}+`, 'g'), percentEncoded);
    }
    if (!text.includes('"')) return `="${text}"`;
    return text.includes("'") ? `="${text.replaceAll('"', '&quot;')}"` : `='${text}'`;
  }

  override layout(buffer: OutputBuffer, indent: boolean): Layout {
    return new LibxmlHtmlLayout(buffer, indent);
  }
}
