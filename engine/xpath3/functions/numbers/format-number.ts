/* format-number() (F&O 3.1, section 4.7.5). */
import { shown } from '../../../base/characters.js';
import { DEFAULT_DECIMAL_FORMAT } from '../../../core/machine/decimal-format.js';
import { scaledDigits } from '../../../core/numbering/format-number.js';
import { inDigitFamily } from '../../../core/numbering/number-format-digits.js';
import { Type } from '../../../xdm/atomic-types.js';
import { shortestFloat } from '../../../xdm/canonical.js';
import { toDecimal } from '../../../xdm/cast.js';
import { Decimal } from '../../../xdm/decimal.js';
import { raise } from '../../../xdm/errors.js';
import { absoluteInteger, multiplyIntegers, Rounding } from '../../../xdm/integers.js';
import type { Atomic } from '../../../xdm/items.js';
import type { CallSite, DecimalFormat3 } from '../call-site.js';
import { expandEQName } from '../qualified-names.js';
import { reversed, writeDigits } from './digit-pattern.js';
import { readNumberPicture, type Subpicture } from './number-picture.js';

export function decimalFormatAt({ data, scope }: CallSite, name: string | undefined): DecimalFormat3 {
  const expanded = name === undefined ? '' : expandEQName(name, scope);
  const declared = data.decimalFormats?.find(([known]) => known === expanded)?.[1];
  if (declared === undefined && name !== undefined) {
    raise('FODF1280', `there is no decimal format "${shown(name)}"`, 'declare it with xsl:decimal-format');
  }
  return { ...DEFAULT_DECIMAL_FORMAT, exponentSeparator: 'e', ...declared };
}

export function compileNumberPicture(text: string, format: DecimalFormat3): (value: Atomic | undefined) => string {
  const [positive, negative] = readNumberPicture(text, format);
  const zero = format.zeroDigit.codePointAt(0) as number;

  /** Takes the digits of the number times ten to the `mostFraction`. */
  function writeScaled(scaled: string, picture: Subpicture): string {
    const { leastInteger, leastFraction, mostFraction, fractionGrouping } = picture;
    const digits = (scaled === '0' ? '' : scaled).padStart(leastInteger + mostFraction, '0');
    const point = digits.length - mostFraction;
    let end = digits.length;
    while (end > point + leastFraction && digits.charCodeAt(end - 1) === 0x30) end--;
    const whole = writeDigits(digits.slice(0, point), zero, picture.integerGrouping);
    if (end === point) return whole;
    const fraction = digits.slice(point, end);
    if (fractionGrouping.separators.size === 0) return whole + format.decimalSeparator + inDigitFamily(fraction, zero);
    return whole + format.decimalSeparator + reversed(writeDigits(reversed(fraction), zero, fractionGrouping));
  }

  function writeFixed(size: Decimal, picture: Subpicture): string {
    const { mostFraction } = picture;
    return writeScaled(`${size.rounded(mostFraction, Rounding.HalfEven).unitsAt(mostFraction)}`, picture);
  }

  function writeDecimal(size: Decimal, picture: Subpicture): string {
    if (picture.leastExponent === 0) return writeFixed(size, picture);
    const { units, scale } = size;
    const exponent = units === 0 ? 0 : `${units}`.length - scale - picture.scaling;
    const digits = inDigitFamily(`${Math.abs(exponent)}`.padStart(picture.leastExponent, '0'), zero);
    const mantissa = writeFixed(Decimal.of(units, scale + exponent), picture);
    return mantissa + format.exponentSeparator + (exponent < 0 ? format.minusSign : '') + digits;
  }

  function writeDouble(size: number, picture: Subpicture): string {
    if (size === Number.POSITIVE_INFINITY) return format.infinity;
    if (picture.leastExponent > 0 || size === 0) return writeDecimal(Decimal.shortest(size), picture);
    return writeScaled(scaledDigits(size, picture.mostFraction), picture);
  }

  return (numeric) => {
    if (numeric === undefined || Number.isNaN(numeric.value)) return format.notANumber;
    if (numeric.type >= Type.Decimal) {
      const { units, scale } = toDecimal(numeric);
      const picture = units < 0 ? negative : positive;
      const size = new Decimal(multiplyIntegers(absoluteInteger(units), picture.factor), scale);
      return picture.prefix + writeDecimal(size, picture) + picture.suffix;
    }
    const value = numeric.value as number;
    const picture = value < 0 || Object.is(value, -0) ? negative : positive;
    const size = Math.abs(value) * picture.factor;
    const digits = writeDouble(numeric.type === Type.Float ? shortestFloat(Math.fround(size)) : size, picture);
    return picture.prefix + digits + picture.suffix;
  };
}
