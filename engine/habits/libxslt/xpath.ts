/* How libxml2 reads expressions and numbers. */
import { isName, tokenize } from '../../compiler/xpath/lexer.js';

const NUMBER =
  /^[ \t\r\n]*(-?)(?=[\d.]|(?<=-))(?:(\d*)(?:\.(?:(?<=\d\.)|(?=\d))(0*)(\d*))?)(?:[eE]([+-]?)(\d*))?[ \t\r\n]*$/;
const SHORT_INTEGER = /^\d{1,15}$/;
const MOST_FRACTION_DIGITS = 20;

const powerOfTen = (exponent: number): number => Number(`1e${exponent}`);

function sumOfDigits(digits: string): number {
  let value = 0;
  for (let index = 0; index < digits.length; index++) value = value * 10 + (digits.charCodeAt(index) - 48);
  return value;
}

/** The whole part and the fraction are rounded apart, so `1.14` is not the nearest double. A lone `-` is zero. */
export function libxmlParseNumber(text: string): number {
  if (SHORT_INTEGER.test(text)) return Number(text);
  const match = NUMBER.exec(text);
  if (match === null) return Number.NaN;
  const [, sign, whole, zeros = '', rest = '', exponentSign, exponent] = match;
  const digits = rest.slice(0, MOST_FRACTION_DIGITS);
  const size = sumOfDigits(whole) + sumOfDigits(digits) / powerOfTen(zeros.length + digits.length);
  const value = sign === '' ? size : -size;
  return exponent ? value * Number(`1e${exponentSign}${exponent}`) : value;
}

const JOINED_OPERATOR = /^(?:or|and|div|mod)(?=.)/;
/** Most expressions have no token that starts with an operator's name and goes on. */
const MAY_BE_JOINED = /(?<![A-Za-z_])(?:or|and|div|mod)[^ ]/;
const ENDS_OPERAND = /^[$"')\].\d]/;

/** As `tokenize`, except that an operator may touch the name or number after it: `$n mod2`. */
export function libxmlTokenize(text: string): string[] {
  const tokens = tokenize(text, true);
  if (!MAY_BE_JOINED.test(text)) return tokens;
  let afterOperand = false;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    const operator = afterOperand ? JOINED_OPERATOR.exec(token)?.[0] : undefined;
    if (operator !== undefined) {
      const rest = tokenize(token.slice(operator.length), true);
      tokens.splice(index, 1, operator, ...rest);
    }
    afterOperand = isName(token) || token === '*' ? !afterOperand : ENDS_OPERAND.test(token);
  }
  return tokens;
}
