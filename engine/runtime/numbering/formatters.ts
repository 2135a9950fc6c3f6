import { fail } from '../../base/errors.js';
import { DEFAULT_DECIMAL_FORMAT } from '../../core/machine/decimal-format.js';
import { compileNumbering } from '../../core/numbering/number-format.js';
import type { Xslt1Machine } from '../program.js';

/** format-number() at one place in a stylesheet. It keeps the last picture compiled. */
export class NumberFormatter {
  private picture = '';
  private name = '';
  private compiled: ((value: number) => string) | undefined = undefined;

  constructor(private readonly machine: Xslt1Machine) {}

  format(value: number, picture: string, name: string): string {
    if (this.compiled === undefined || picture !== this.picture || name !== this.name) {
      const { program, habits } = this.machine;
      const declared = program.manifest.decimalFormats.find(([known]) => known === name)?.[1];
      if (declared === undefined && name !== '') fail('TRANSFORM_FAILED', `there is no decimal format "${name}"`);
      this.compiled = habits.compilePicture(picture, declared ?? DEFAULT_DECIMAL_FORMAT);
      this.picture = picture;
      this.name = name;
    }
    return this.compiled(value);
  }
}

/** format, lang, letter-value, grouping-separator and grouping-size. */
type NumberingAttributes = readonly [string, ...(string | undefined)[]];

/** The formatting of one xsl:number. It keeps the last format compiled. */
export class Numbering {
  private attributes: NumberingAttributes = [''];
  private compiled: ((numbers: readonly number[]) => string) | undefined = undefined;

  constructor(private readonly machine: Xslt1Machine) {}

  /** A value that is no counting number is written as string() would write it (XSLT 1.0, erratum E24). */
  formatValue(value: number, attributes: NumberingAttributes): string {
    const { habits } = this.machine;
    const counts = (value >= 0.5 && value < Number.POSITIVE_INFINITY) || habits.formatsAnyNumber;
    return counts ? this.format([Math.round(value)], attributes) : habits.numberToString(value);
  }

  format(numbers: readonly number[], attributes: NumberingAttributes): string {
    const known = this.attributes;
    if (
      this.compiled === undefined ||
      (attributes !== known && attributes.some((value, index) => value !== known[index]))
    ) {
      const [format, lang, letterValue, groupingSeparator, groupingSize] = attributes;
      this.compiled = compileNumbering(
        { format, lang, letterValue, groupingSeparator, groupingSize },
        this.machine.habits,
      );
      this.attributes = attributes;
    }
    return this.compiled(numbers);
  }
}
