/** The attributes of xsl:decimal-format. */
export interface DecimalFormat {
  decimalSeparator: string;
  groupingSeparator: string;
  infinity: string;
  minusSign: string;
  notANumber: string;
  percent: string;
  perMille: string;
  zeroDigit: string;
  digit: string;
  patternSeparator: string;
}

export const DEFAULT_DECIMAL_FORMAT: Readonly<DecimalFormat> = {
  decimalSeparator: '.',
  groupingSeparator: ',',
  infinity: 'Infinity',
  minusSign: '-',
  notANumber: 'NaN',
  percent: '%',
  perMille: '\u2030',
  zeroDigit: '0',
  digit: '#',
  patternSeparator: ';',
};
