import { DEFAULT_DECIMAL_FORMAT, type DecimalFormat } from '../../runtime/format-number.js';
import { checkAttributes, requiredName } from '../attributes.js';
import type { StyleElement } from '../element.js';
import type { Reading } from '../expressions.js';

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
  const name = element.attribute('name') === undefined ? '' : requiredName(element, problems);
  if (name === '' && element.level.precedence < stylesheet.highest && stylesheet.habits.ignoresImportedDecimalFormat)
    return;
  const earlier = stylesheet.decimalFormats.get(name);
  const builtOn = stylesheet.habits.firstDeclarationWins ? earlier : undefined;
  // For libxslt, later declarations amend only the default format.
  if (builtOn !== undefined && name !== '') return;
  const format = { ...(builtOn ?? DEFAULT_DECIMAL_FORMAT) };
  for (const [attribute, symbol] of Object.entries(SYMBOLS)) {
    const value = element.attribute(attribute);
    if (value === undefined) continue;
    if (attribute !== 'infinity' && attribute !== 'NaN' && [...value].length !== 1) {
      problems.questionable(element, `${attribute} must be one character, not "${value}"`, { attribute });
    }
    format[symbol] = attribute === 'infinity' || attribute === 'NaN' ? value : ([...value][0] ?? '');
  }
  if (earlier !== undefined && JSON.stringify(earlier) !== JSON.stringify(format)) {
    problems.questionable(element, `the decimal format "${name}" is declared twice, with different values`);
  }
  stylesheet.decimalFormats.set(name, format);
}
