import { shown } from '../../base/characters.js';
import { Kind } from '../../tree/kind.js';
import { raise } from '../../xdm/errors.js';
import type { ItemType } from '../../xdm/sequence-type.js';
import { FUNCTION_NAMESPACE } from '../../xpath3/functions/definition.js';
import type { Syntax } from '../../xpath3/syntax/ast.js';

/* A pattern is parsed as an expression. These say which expressions are patterns (XSLT 3.0, section 5.5.2). */

const AXES = ['child', 'descendant', 'attribute', 'self', 'descendant-or-self', 'namespace'];
const FUNCTIONS = ['doc', 'id', 'element-with-id', 'key', 'root'];

/** `.`, with any predicates. */
export const isPredicatePattern = (syntax: Syntax): boolean =>
  syntax.kind === 'context' || (syntax.kind === 'filter' && isPredicatePattern(syntax.base));

/** A variable or a call, with any predicates. */
export function isRooted(syntax: Syntax): boolean {
  if (syntax.kind === 'filter') return isRooted(syntax.base);
  if (syntax.kind !== 'call') return syntax.kind === 'variable';
  const isSimple = (value: Syntax | undefined): boolean => ['string', 'number', 'variable'].includes(value?.kind ?? '');
  return (
    syntax.name.uri === FUNCTION_NAMESPACE && FUNCTIONS.includes(syntax.name.local) && syntax.values.every(isSimple)
  );
}

function isStep(syntax: Syntax): boolean {
  if (syntax.kind === 'filter') return isStep(syntax.base);
  if (syntax.kind === 'sequence') return syntax.operands.length === 1 && isNodePattern(syntax.operands[0]);
  return syntax.kind === 'step' && AXES.includes(syntax.axis);
}

function isNodePattern(syntax: Syntax): boolean {
  if (syntax.kind === '|') return syntax.operands.every(isNodePattern);
  if (syntax.kind !== 'binary') return syntax.kind === 'root' || isRooted(syntax) || isStep(syntax);
  if (syntax.operator === '/') return isNodePattern(syntax.left) && isStep(syntax.right);
  return (
    (syntax.operator === 'intersect' || syntax.operator === 'except') &&
    isNodePattern(syntax.left) &&
    isNodePattern(syntax.right)
  );
}

export function checkPattern(syntax: Syntax, text: string): void {
  if (isPredicatePattern(syntax) || isNodePattern(syntax)) return;
  raise(
    'XTSE0340',
    `"${shown(text.trim())}" is an expression, but not a pattern`,
    'a pattern only goes down from a node; put other tests in a predicate',
  );
}

export function alternativesOf(syntax: Syntax): Syntax[] {
  return syntax.kind === '|' || syntax.kind === 'sequence' ? syntax.operands.flatMap(alternativesOf) : [syntax];
}

function priorityOfTest(test: ItemType, hasType = false): number {
  if (test.is !== 'node') return 0.25;
  if (test.kind === Kind.Root && test.element !== undefined) return priorityOfTest(test.element, hasType);
  const parts = Number(test.uri !== undefined) + Number(test.local !== undefined);
  return hasType ? (parts === 2 ? 0.25 : 0) : parts / 4 - 0.5;
}

/** XSLT 3.0, section 6.5. */
export function priorityOf(syntax: Syntax): number {
  if (isPredicatePattern(syntax)) return syntax.kind === 'context' ? -1 : 1;
  if (syntax.kind === 'root') return -0.5;
  if (syntax.kind === 'binary' && syntax.operator !== '/') return priorityOf(syntax.left);
  return syntax.kind === 'step' && syntax.predicates.length === 0 ? priorityOfTest(syntax.test, syntax.hasType) : 0.5;
}
