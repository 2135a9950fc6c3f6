/* Slips of syntax that xsltproc or Xalan reads past. Each pattern takes literals first, so that they stay as they are. */

const LAST_BAR_OR_SPACED_COLON = /("[^"]*"|'[^']*')|\|\s*$|(?<=\w)\s+(?=:[^:])/g;
const SPLIT_TOKENS = /("[^"]*"|'[^']*')|(?<=[!<>])\s+(?==)|(?<=\$)\s+|(?<=\/)\s+(?=\/)/g;
const OPERATOR_NAME = /^(?:and|or|div|mod)/;
const LITERALS = /"[^"]*"|'[^']*'/g;

/** Mends `a |` and `p :a`, and an operator's name that is joined to what follows it at `offset`, as in `a div2`. */
export function withoutStrays(text: string, offset: number): string {
  const spaced = text.slice(0, offset) + text.slice(offset).replace(OPERATOR_NAME, '$& ');
  return spaced.replace(LAST_BAR_OR_SPACED_COLON, '$1');
}

/** Mends `a ! = b`, `$ a` and `a/ /b`. */
export function withTokensJoined(text: string): string {
  return text.replace(SPLIT_TOKENS, '$1');
}

/** `| a` and `a || b` */
export function hasEmptyAlternative(pattern: string): boolean {
  return /(?:^|\|)\s*\|/.test(pattern.replace(LITERALS, "''"));
}
