export interface Lexer {
  tokenize(text: string): string[];
  parseNumber(text: string): number;
}

const NAME = '[A-Za-z_\\u0080-\\uffff][\\w.\\-\\u0080-\\uffff]*';
const NUMBER = '(?:\\d+\\.?\\d*|\\.\\d+)';

function tokenPattern(number: string): RegExp {
  const name = `\\$?${NAME}(?::(?:${NAME}|\\*))?`;
  return new RegExp(`${name}|${number}|"[^"]*"|'[^']*'|//|::|\\.\\.|[!<>]=|[^ \\t\\r\\n]`, 'g');
}

const TOKEN = tokenPattern(NUMBER);
const TOKEN_WITH_EXPONENT = tokenPattern(`${NUMBER}(?:[eE][+-]?\\d+)?`);

/**
 * Splits an expression into tokens (XPath 1.0, section 3.7). Every character that is not white space lands in some
 * token, and the parser tells names from operators by where they stand.
 */
export function tokenize(text: string, exponents: boolean): string[] {
  return text.match(exponents ? TOKEN_WITH_EXPONENT : TOKEN) ?? [];
}

/** Where a token starts, or the end of the text. Only errors need it. */
export function offsetOfToken(text: string, tokens: readonly string[], index: number): number {
  if (index >= tokens.length) return text.length;
  let offset = 0;
  for (let before = 0; before < index; before++) offset = text.indexOf(tokens[before], offset) + tokens[before].length;
  return text.indexOf(tokens[index], offset);
}

export function isName(token: string): boolean {
  const first = token.charCodeAt(0);
  return (first >= 97 && first <= 122) || (first >= 65 && first <= 90) || first === 95 || first >= 128;
}

export function isNumber(token: string): boolean {
  const digit = token.charCodeAt(token.length > 1 && token[0] === '.' ? 1 : 0);
  return digit >= 48 && digit <= 57;
}

export function isLiteral(token: string): boolean {
  return token.length > 1 && (token[0] === '"' || token[0] === "'");
}
