import { XsltError } from '../../base/errors.js';
import { type Expression, ROOT } from '../xpath/ast.js';
import { ExpressionError, type Parsed, parseExpression, type Syntax } from '../xpath/parser.js';
import { hasEmptyAlternative, withoutStrays, withTokensJoined } from '../xpath/repair.js';
import type { StyleElement } from './element.js';
import type { Reading } from './expressions.js';
import { type Detail, Tolerance } from './problems.js';

/* Parsing the expressions and patterns of a stylesheet, and going on where that fails. */

/** A longer expression seldom comes again, so keeping it would only hold memory. */
const LONGEST_SHARED = 32;

export type Grammar = 'expression' | 'pattern';

/** `changes` are for reading past a fault. */
export function parse(
  text: string,
  grammar: Grammar,
  { scope, forwards }: StyleElement,
  { stylesheet, parsed }: Reading,
  changes?: Partial<Syntax>,
): Parsed {
  const { limits, habits, elementTests, suggestions } = stylesheet;
  const isShared = grammar === 'expression' && !forwards && text.length <= LONGEST_SHARED && changes === undefined;
  let result = isShared ? parsed.get(text) : undefined;
  if (result === undefined) {
    const syntax: Syntax = { scope, limits, exponents: forwards, lexer: habits.lexer, elementTests, suggestions };
    result = parseExpression(text, changes === undefined ? syntax : { ...syntax, ...changes }, grammar);
    if (isShared && !result.hasPrefix) parsed.set(text, result);
  }
  return result;
}

/** Parses the same text each time, with what `substitute` gives in the place of its variables and calls. */
export type Reparse = (substitute?: Syntax['substitute']) => Parsed;

function succeeds(reparse: Reparse): boolean {
  try {
    reparse();
    return true;
  } catch (error) {
    if (error instanceof XsltError) return false;
    throw error;
  }
}

/** Of a pattern that cannot be mended. Whether a rule would have matched is never known, so its fault cannot wait. */
function toleranceOfPattern(text: string, error: XsltError, element: StyleElement): Tolerance {
  if (element.is('key')) return Tolerance.Xsltproc;
  if (!element.is('template')) return Tolerance.Lenient;
  return error.code === 'XPATH_SYNTAX' && hasEmptyAlternative(text) ? Tolerance.Xsltproc : Tolerance.None;
}

/** Reports text that cannot be parsed. Gives another way to parse it, or else what stands in its place. */
export function recover(
  error: XsltError,
  text: string,
  grammar: Grammar,
  element: StyleElement,
  detail: Detail,
  reading: Reading,
): Reparse | Expression {
  const { problems } = reading;
  const isExpression = grammar === 'expression';
  const reparsing =
    (mended: string, changes?: Partial<Syntax>): Reparse =>
    (substitute) =>
      parse(mended, grammar, element, reading, { ...changes, substitute });
  if (!(error instanceof ExpressionError)) {
    problems.refuse(element, error, detail);
    return ROOT;
  }
  if (error.code === 'UNKNOWN_PREFIX') {
    const isConfined = succeeds(reparsing(text, { unknownPrefix: () => ROOT }));
    if (isExpression || isConfined) {
      const failure = problems.defer(isExpression ? Tolerance.Habitual : Tolerance.Xsltproc, element, error, detail);
      return isConfined ? reparsing(text, { unknownPrefix: () => failure }) : failure;
    }
  } else if (isExpression && element.forwards && !problems.overlooks(Tolerance.Compat, element)) {
    return problems.defer(Tolerance.Forwards, element, error, detail);
  } else {
    const repairs: [Tolerance, Reparse][] = [
      [Tolerance.Xsltproc, reparsing(withoutStrays(text, error.offset))],
      [Tolerance.Lenient, reparsing(withTokensJoined(text), { exponents: true })],
    ];
    for (const [tolerance, reparse] of repairs) {
      if (!succeeds(reparse)) continue;
      problems.tolerate(tolerance, element, error, detail);
      return reparse;
    }
    if (isExpression) {
      // Xalan goes on if a step or a last argument is missing, or if more follows a whole expression.
      const before = text.slice(0, error.offset).trimEnd();
      const goesOn =
        /[/@]$/.test(before) || (before.endsWith(',') && text[error.offset] === ')') || succeeds(reparsing(before));
      return problems.defer(goesOn ? Tolerance.Lenient : Tolerance.None, element, error, detail);
    }
  }
  problems.invalidate(toleranceOfPattern(text, error, element), element, error, detail);
  return ROOT;
}

/** The syntax error of an attribute that is an expression but no pattern. */
export function patternError(element: StyleElement, attribute: string, reading: Reading): ExpressionError | undefined {
  const text = element.attribute(attribute) ?? '/';
  try {
    parse(text, 'pattern', element, reading);
    return undefined;
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    const isSyntax = error instanceof ExpressionError && error.code === 'XPATH_SYNTAX';
    return isSyntax && succeeds(() => parse(text, 'expression', element, reading)) ? error : undefined;
  }
}
