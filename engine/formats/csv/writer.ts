import { XsltError } from '../../base/errors.js';

export const LINE_END = '\r\n';

/** A spreadsheet computes a cell that starts so, and some skip white space first. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/;
const MAY_NEED_CARE = /^[^0-9A-Za-z]|[",\r\n]/;
const NUMBER = /^\s*[+-]?(?:\d+(?:[.,]\d+)*\.?|\.\d+)(?:e[+-]?\d+)?\s*$/i;

/** Writes rows as RFC 4180 has them, with any separator. */
export class CsvWriter {
  constructor(readonly separator = ',') {
    if ([...separator].length === 1 && !/["\r\n\0]/.test(separator)) return;
    const message = `the separator must be one character, and no quote or line end, not ${JSON.stringify(separator)}`;
    throw new XsltError('INVALID_ARGUMENT', message);
  }

  /** Without its line end. A lone empty cell is quoted, since readers skip an empty line. */
  row(values: readonly (string | undefined)[]): string {
    let line = this.cell(values[0]);
    for (let index = 1; index < values.length; index++) line += this.separator + this.cell(values[index]);
    return line || '""';
  }

  private cell(value = ''): string {
    if (!MAY_NEED_CARE.test(value) && (this.separator === ',' || !value.includes(this.separator))) return value;
    const text = FORMULA.test(value) && !NUMBER.test(value) ? `'${value}` : value;
    return /["\r\n]/.test(text) || text.includes(this.separator) ? `"${text.replaceAll('"', '""')}"` : text;
  }
}
