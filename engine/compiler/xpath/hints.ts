import { suggestion } from '../../base/likeness.js';

const LATER_VERSION = 'declare version="3.0" on the stylesheet, or give --xslt-version 3.0';

const LATER_KEYWORDS = 'eq ne lt le gt ge to idiv is except intersect union instance cast castable treat then';

const LATER_FUNCTIONS = `abs analyze-string avg base-uri codepoints-to-string compare current-date current-dateTime
  current-group current-grouping-key current-time data deep-equal distinct-values doc doc-available document-uri empty
  encode-for-uri ends-with exists format-date format-dateTime format-time head index-of lower-case matches max min
  node-name parse-json regex-group remove replace resolve-uri reverse root string-join string-to-codepoints subsequence
  tail tokenize unparsed-text upper-case`;

const LATER_INSTRUCTIONS = `analyze-string assert break character-map document evaluate for-each-group function
  import-schema iterate map merge mode namespace next-match perform-sort result-document sequence try where-populated`;

function isAmong(words: string, word: string): boolean {
  return words.split(/\s+/).includes(word);
}

/** A likely cause of a syntax error at a token. */
export function syntaxHint(tokens: readonly string[], index: number): string | undefined {
  const [before, token = '', after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const binds = isAmong('for some every let', before) && token.startsWith('$');
  const sequence = token === ',' || (before === '(' && token === ')') || (before === '/' && token === '(');
  const operator = (token === '|' && before === '|') || (token === '>' && before === '=') || token === '!';
  const wildcard = token === ':' && (before === '*' || before === '(');
  const stepCall = (before === '/' || before === '//') && after === '(';
  if (binds || sequence || operator || wildcard || stepCall || isAmong(LATER_KEYWORDS, token)) {
    return `this looks like XPath 2.0 or later; ${LATER_VERSION}`;
  }
  if (token === '=' && before === '=') return 'XPath compares with a single =';
  if (token === '&') return 'XPath writes && as "and"';
  if (token === '"' || token === "'") return 'a string has no closing quote';
  if (token === '{') return 'this attribute is an expression already, so it takes no braces';
  return undefined;
}

export function functionHint(written: string, known: Iterable<string>): string | undefined {
  if (isAmong(LATER_FUNCTIONS, written)) return `${written}() belongs to XPath 2.0 or later; ${LATER_VERSION}`;
  return suggestion(written, known);
}

export function instructionHint(local: string, known: Iterable<string>): string | undefined {
  if (isAmong(LATER_INSTRUCTIONS, local)) return `xsl:${local} belongs to XSLT 2.0 or later; ${LATER_VERSION}`;
  return suggestion(local, known, 'xsl:');
}
