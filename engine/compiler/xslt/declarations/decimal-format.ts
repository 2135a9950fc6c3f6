import { DEFAULT_DECIMAL_FORMAT, type DecimalFormat } from '../../../core/machine/decimal-format.js';
import { checkAttributes, declaredName } from '../attributes.js';
import type { StyleElement } from '../element.js';
import type { Reading } from '../expressions.js';
import { Tolerance } from '../problems.js';

const SYMBOLS: Record<string, keyof DecimalFormat> = {
  'decimal-separator': 'decimalSeparator',
  'grouping-separator': 'groupingSeparator',
  infinity: 'infinity',
  'minus-sign': 'minusSign',
  NaN: 'notANumber',
  percent: 'percent',
  'per-mille': 'perMille',
  'zero-digit': 'zeroDigit',
  digit: 'digit',
  'pattern-separator': 'patternSeparator',
};

/** XSLT 1.0, section 12.3. */
export function declareDecimalFormat(element: StyleElement, { stylesheet, problems }: Reading): undefined {
  checkAttributes(element, ['name', ...Object.keys(SYMBOLS)], problems);
  const name =
    element.attribute('name') === undefined
      ? ''
      : declaredName(element, problems, Tolerance.None, Tolerance.Xsltproc, Tolerance.Xsltproc);
  if (name === '' && element.level.precedence < stylesheet.highest && stylesheet.habits.ignoresImportedDecimalFormat)
    return;
  const earlier = stylesheet.decimalFormats.get(name);
  const own: Partial<DecimalFormat> = {};
  for (const [attribute, symbol] of Object.entries(SYMBOLS)) {
    const value = element.attribute(attribute);
    if (value === undefined) continue;
    if (attribute !== 'infinity' && attribute !== 'NaN' && [...value].length !== 1) {
      problems.tolerate(Tolerance.Any, element, `${attribute} must be one character, not "${value}"`, { attribute });
    }
    Object.assign(own, { [symbol]: attribute === 'infinity' || attribute === 'NaN' ? value : ([...value][0] ?? '') });
  }
  const format = { ...DEFAULT_DECIMAL_FORMAT, ...own };
  if (earlier !== undefined && JSON.stringify(earlier) !== JSON.stringify(format)) {
    problems.tolerate(Tolerance.Any, element, `the decimal format "${name}" is declared twice, with different values`);
  }
  const isRival = stylesheet.decimalFormatLevels.get(name) === element.level && !element.forwards;
  stylesheet.decimalFormatLevels.set(name, element.level);
  if (earlier === undefined || !(isRival || stylesheet.habits.firstDeclarationWins))
    stylesheet.decimalFormats.set(name, format);
  // As in libxslt, later declarations amend only the default format.
  else if (name === '') stylesheet.decimalFormats.set(name, { ...earlier, ...own });
}
