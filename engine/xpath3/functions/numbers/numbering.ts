import type { NumberingOptions } from '../../../core/machine/habits.js';
import { zeroOf } from '../../../core/numbering/number-format-digits.js';
import type { Integer } from '../../../xdm/items.js';
import type { Grouping } from './digit-pattern.js';
import { digitWriter, type IntegerWriter, type Style, signWriter } from './format-token.js';

interface Options extends NumberingOptions {
  readonly ordinal?: string;
}

const styleOf = ({ lang, letterValue, ordinal = '' }: Options): Style => ({
  lang: lang?.trim(),
  letterValue: letterValue?.trim(),
  isOrdinal: !['', 'no', 'false', '0'].includes(ordinal.trim()),
});

/** Neither attribute counts without the other. */
function readGrouping({ groupingSeparator, groupingSize = '0' }: Options): Grouping {
  const size = groupingSeparator ? Math.max(Number(groupingSize), 0) : 0;
  return { size, separators: new Map(size > 0 ? [[size, groupingSeparator as string]] : []) };
}

function compileToken(token: string, style: Style, grouping: Grouping): IntegerWriter {
  const zeros = Array.from(token, (sign) => zeroOf(sign.codePointAt(0) as number));
  const zero = zeros.every((each) => each === zeros[0]) ? zeros[0] : undefined;
  const least = zero === undefined ? 1 : zeros.length;
  const digits = digitWriter({ zero: zero ?? 0x30, least, length: least, grouping }, style);
  return signWriter(token, style, digits) ?? digits;
}

/** Number to string conversion for xsl:number (XSLT 3.0, section 12.4). The options are already checked. */
export function compileNumbering(options: Options): (numbers: readonly Integer[]) => string {
  const style = styleOf(options);
  const grouping = readGrouping(options);
  // Punctuation and tokens by turns. Punctuation that stands alone is both the prefix and the suffix.
  const parts = options.format.split(/([\p{L}\p{N}]+)/u);
  const tokens = parts.length > 1 ? parts.filter((_, at) => at % 2 === 1) : ['1'];
  const writers = tokens.map((token) => compileToken(token, style, grouping));
  return (numbers) => {
    let text = parts[0];
    for (let index = 0; index < numbers.length; index++) {
      const at = Math.min(index, writers.length - 1);
      if (index > 0) text += at === 0 ? '.' : parts[2 * at];
      text += writers[at](numbers[index]);
    }
    return text + parts[parts.length - 1];
  };
}
