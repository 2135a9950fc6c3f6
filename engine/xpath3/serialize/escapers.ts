/** How characters are written in each context, with the references that Saxon chooses. */
import { Word } from '../../base/bytes.js';
import { codePointName } from '../../base/characters.js';
import type { OutputBuffer } from '../../output/buffer.js';
import type { Charset } from '../../output/charsets.js';
import type { Escapers } from '../../output/dialect.js';
import { type EscapeRules, Escaper } from '../../output/escaper.js';
import { shared } from '../../output/serialization.js';
import { TEXT_ESCAPES } from '../../output/xml-dialect.js';
import { ValueFlag } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import { raise } from '../../xdm/errors.js';

export type Syntax = 'xml 1.0' | 'xml 1.1' | 'html 4' | 'html 5';

export interface MarkupEscapers extends Escapers {
  /** As `attribute`, but it gives up at what a URI must have escaped. */
  readonly uri: Escaper;
  /** An attribute's value, for `raw` to write. */
  escapeAttribute(value: string): string;
}

const DELETE = 0x7f;
const NO_BREAK_SPACE = 0xa0;
const LINE_SEPARATOR = 0x2028;
const TEXT = { ...TEXT_ESCAPES, '\r': '&#xD;' };
const HTML_ATTRIBUTE = { '>': '&gt;', '"': '&#34;', '\t': '&#x9;', '\n': '&#xA;', '\r': '&#xD;' };
const XML_ATTRIBUTE = { ...TEXT, ...HTML_ATTRIBUTE };

const reference = (code: number): string => `&#x${code.toString(16)};`;

function unencodable({ name }: Charset, place: string): (code: number) => never {
  return (code) => {
    const message = `the output encoding ${name} lacks the character ${codePointName(code)}, which is in ${place}`;
    raise('SERE0008', message, 'choose an output encoding that has it, such as UTF-8');
  };
}

function forbidden(standardCode: string, language: string, code: number): never {
  const message = `the result has the character ${codePointName(code)}, which ${language} forbids`;
  raise(standardCode, message, 'remove it with translate(), or use the text method');
}

const notXml = (code: number): never => forbidden('SERE0006', 'XML', code);

/** For text and attributes, where a few characters from U+007F on need references. It looks out for just those. */
class ContentEscaper extends Escaper {
  /** The flags of a value that has nothing else to escape. */
  private readonly plainFlags: number;

  constructor(rules: EscapeRules, charset: Charset) {
    super(rules);
    const { actions, special } = this;
    const isUnicode = charset.has === undefined && !rules.refuse?.test('\x80');
    const beyond = isUnicode ? '\\x7f-\\xA0\\u2028\\uD800-\\uDFFF\\uFFFE\\uFFFF' : '\\x7f-\\uFFFF';
    this.special = new RegExp(special.source.replace('\\x80-\\uFFFF', beyond), 'g');
    this.plainFlags = ValueFlag.Plain | (isUnicode ? 0 : ValueFlag.Ascii);
    // U+007F is treated like any control character.
    actions[DELETE] = actions[0];
    if (!isUnicode) return;
    // These begin U+0080 to U+00A0, and U+2028.
    actions.fill(0, 0x80);
    actions[0xc2] = actions[0xe2] = actions[0];
  }

  /** Copies four bytes at a time, and starts again with more care if one was 7F, C2 or E2. */
  override leaf(buffer: OutputBuffer, tree: Tree, leaf: number, flags: number): boolean {
    const start = tree.start[leaf];
    if (start < 0 || (flags & this.plainFlags) !== this.plainFlags) return super.leaf(buffer, tree, leaf, 0);
    const size = tree.size[leaf];
    buffer.reserve(size);
    const { view, at } = buffer;
    const source = tree.heap.view;
    let found = 0;
    // The few bytes that are read beyond the value can only raise a false alarm.
    for (let done = 0; done < size; done += 4) {
      const word = source.getInt32(start + done, true);
      const deletes = word ^ 0x7f7f7f7f;
      const leads = (word | 0x20202020) ^ 0xe2e2e2e2;
      found |= ((deletes - Word.Ones) & ~deletes) | ((leads - Word.Ones) & ~leads);
      view.setInt32(at + done, word, true);
    }
    if (found & Word.HighBits) return super.leaf(buffer, tree, leaf, 0);
    buffer.at = at + size;
    return true;
  }
}

function markupEscapers(syntax: Syntax, charset: Charset): MarkupEscapers {
  const isHtml = syntax.startsWith('html');
  const special = isHtml ? NO_BREAK_SPACE : LINE_SEPARATOR;
  const has = (code: number): boolean => code > 0x9f && code !== special && (charset.has?.(code) ?? true);
  const lacking = (code: number): string => {
    if (syntax === 'html 4' && code >= DELETE && code <= 0x9f) forbidden('SERE0014', 'HTML 4', code);
    return isHtml && code === NO_BREAK_SPACE ? '&nbsp;' : reference(code);
  };
  const control = (code: number): string => {
    if (code === DELETE) return lacking(code);
    return syntax !== 'xml 1.0' && code > 0 && code < 0x20 ? reference(code) : notXml(code);
  };
  const content = (replace: Record<string, string>, refuse?: RegExp): Escaper =>
    new ContentEscaper({ replace, refuse, has, lacking, forbidden: control }, charset);
  const inAttribute: Record<string, string> = isHtml ? HTML_ATTRIBUTE : XML_ATTRIBUTE;
  const escaped = isHtml ? /&(?!\{)|[>"\p{Cc}\xa0]/gu : /[&<>"\p{Cc}\u2028]/gu;
  const place = 'a name, a comment or a processing instruction';
  return {
    text: content(TEXT),
    attribute: content(inAttribute, isHtml ? /&/ : undefined),
    uri: content(inAttribute, isHtml ? /[^ -%'-~]/ : /[^ -~]/),
    raw: new Escaper({ has: charset.has, lacking: reference }),
    verbatim: new Escaper({ has: charset.has, lacking: unencodable(charset, place), forbidden: notXml }),
    cdata: new Escaper({ refuse: /[^\t\n -\x80]/, has: syntax === 'xml 1.1' ? has : charset.has, forbidden: notXml }),
    escapeAttribute: (value) =>
      value.replace(escaped, (character) => {
        const code = character.charCodeAt(0);
        return character === '&' ? '&amp;' : (inAttribute[character] ?? (code < 0x20 ? control(code) : lacking(code)));
      }),
  };
}

const forMarkup = new Map<string, MarkupEscapers>();
const forText = new Map<string, Escaper>();

export const escapersFor = (syntax: Syntax, charset: Charset): MarkupEscapers =>
  shared(forMarkup, `${syntax} ${charset.name}`, () => markupEscapers(syntax, charset));

/** Writes every character as it is, and fails at one that the encoding lacks. */
export const literalEscaper = (charset: Charset): Escaper =>
  shared(forText, charset.name, () => {
    return new Escaper({ has: charset.has, lacking: unencodable(charset, 'text that cannot hold a reference') });
  });
