/** Character maps and Unicode normalization (Serialization 3.1, section 4, phase 3). */
import { codePointName } from '../../base/characters.js';
import type { OutputBuffer } from '../../output/buffer.js';
import type { Charset } from '../../output/charsets.js';
import { Escaper } from '../../output/escaper.js';
import type { Tree } from '../../tree/tree.js';
import { raise } from '../../xdm/errors.js';
import type { CharacterMap, SerializationParameters } from './parameters.js';

/** What happens to text before it is escaped. A mapped character is neither normalized nor escaped. */
export class Expansion {
  private readonly replacements: ReadonlyMap<string, string>;
  /** It captures a mapped character, so `split` puts those at the odd places. */
  private readonly mapped: RegExp;

  constructor(
    map: CharacterMap,
    private readonly form: string | undefined,
    private readonly charset: Charset,
  ) {
    this.replacements = new Map(map);
    const characters = map.map(([character]) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
    this.mapped = new RegExp(`([${characters.join('')}])`, 'u');
  }

  /** Undefined if the parameters leave text as it is. */
  static of(parameters: SerializationParameters, charset: Charset): Expansion | undefined {
    const { characterMap = [], normalizationForm = 'none' } = parameters;
    if (!/^(none|NFK?[CD])$/.test(normalizationForm)) {
      raise('SESU0011', `the normalization form "${normalizationForm}" is not supported`, 'use NFC, NFD, NFKC or NFKD');
    }
    const form = normalizationForm === 'none' ? undefined : normalizationForm;
    return form === undefined && characterMap.length === 0 ? undefined : new Expansion(characterMap, form, charset);
  }

  maps(text: string): boolean {
    return this.mapped.test(text);
  }

  normalized(text: string): string {
    return this.form === undefined ? text : text.normalize(this.form);
  }

  /** `escaped` is applied to what is not mapped. */
  expanded(text: string, escaped: (part: string) => string): string {
    const parts = text.split(this.mapped);
    return parts.map((part, index) => (index & 1 ? this.replacement(part) : escaped(this.normalized(part)))).join('');
  }

  /** An escaper that expands text, and leaves to `escaper` what is not mapped, and to `literal` the rest. */
  before(escaper: Escaper, literal: Escaper): Escaper {
    return new StringEscaper((buffer, text) => {
      if (!this.maps(text)) return escaper.string(buffer, this.normalized(text));
      return text.split(this.mapped).every((part, index) => {
        return index & 1
          ? literal.string(buffer, this.replacement(part))
          : escaper.string(buffer, this.normalized(part));
      });
    });
  }

  private replacement(character: string): string {
    const replacement = this.replacements.get(character) as string;
    const { has, name } = this.charset;
    for (const each of has === undefined ? '' : replacement) {
      const code = each.codePointAt(0) as number;
      if (code < 0x80 || has?.(code)) continue;
      raise('SERE0008', `the output encoding ${name} lacks ${codePointName(code)}, which a character map writes`);
    }
    return replacement;
  }
}

/** An escaper that must see all text as strings. */
class StringEscaper extends Escaper {
  constructor(private readonly write: (buffer: OutputBuffer, text: string) => boolean) {
    super({ has: undefined });
  }

  override string(buffer: OutputBuffer, text: string): boolean {
    return this.write(buffer, text);
  }

  override leaf(buffer: OutputBuffer, tree: Tree, leaf: number): boolean {
    return this.write(buffer, tree.value(leaf));
  }
}
