/** What can be told of two alternatives of patterns without a document. Where in doubt, each function says false. */

import { CONTEXT, type Expression, isCall, type NodeTest, type Step } from '../../compiler/xpath/ast.js';
import { DOUBLE_SLASH } from '../../compiler/xpath/parser.js';
import { Kind } from '../../tree/kind.js';

const ON_ANY_VALUE = new Set(
  'not true false boolean string number concat contains starts-with normalize-space string-length position last'.split(
    ' ',
  ),
);
const ON_NODES = new Set(['count', 'name', 'local-name', 'namespace-uri']);

const stepsOf = (pattern: Expression): readonly Step[] => (pattern.kind === 'path' ? pattern.steps : []);

export const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

/** Whether evaluating it can neither fail nor be noticed. */
export function isHarmless(expression: Expression): boolean {
  switch (expression.kind) {
    case 'string':
    case 'number':
    case 'context':
    case 'root':
      return true;
    case 'and':
    case 'or':
      return expression.operands.every(isHarmless);
    case 'comparison':
    case 'arithmetic':
      return isHarmless(expression.left) && isHarmless(expression.right);
    case 'path':
      return (
        (expression.start === CONTEXT || expression.start.kind === 'root') &&
        expression.steps.every(({ axis, predicates }) => axis !== 'namespace' && predicates.every(isHarmless))
      );
    case 'call': {
      const { uri, local, operands } = expression;
      const fits = ON_ANY_VALUE.has(local) || (ON_NODES.has(local) && operands.every(({ kind }) => kind === 'path'));
      return uri === '' && fits && operands.every(isHarmless);
    }
    default:
      return false;
  }
}

function admits(wide: NodeTest, narrow: NodeTest): boolean {
  const { kind, uri = narrow.uri, local = narrow.local } = wide;
  return (kind === Kind.None || kind === narrow.kind) && uri === narrow.uri && local === narrow.local;
}

/** Whether `wide` matches every node that `narrow` does. */
export function covers(wide: Expression, narrow: Expression): boolean {
  if (wide.kind !== 'path' || wide.start !== CONTEXT) return isSame(wide, narrow);
  const others = stepsOf(narrow).slice(-wide.steps.length);
  return (
    others.length === wide.steps.length &&
    wide.steps.every(({ axis, test, predicates }, index) => {
      const other = others[index];
      const isKept = (predicate: Expression): boolean => other.predicates.some((each) => isSame(each, predicate));
      return axis === other.axis && admits(test, other.test) && predicates.every(isKept);
    })
  );
}

/** For `@name = 'text'`, the attribute's test and the text. */
function requiredValue(predicate: Expression): readonly [NodeTest, string] | undefined {
  if (predicate.kind !== 'comparison' || predicate.operator !== '=') return undefined;
  const { left, right } = predicate;
  if (left.kind !== 'path' || left.start !== CONTEXT || left.steps.length !== 1 || right.kind !== 'string')
    return undefined;
  const [{ axis, test }] = left.steps;
  return axis === 'attribute' && test.local !== undefined ? [test, right.value] : undefined;
}

function contradicts(one: Expression, other: Expression): boolean {
  if (isCall(one, 'not') && isSame(one.operands[0], other)) return true;
  const [first, second] = [requiredValue(one), requiredValue(other)];
  return first !== undefined && second !== undefined && admits(first[0], second[0]) && first[1] !== second[1];
}

function excludes(one: Step, other: Step): boolean {
  if (one.axis !== other.axis || !(admits(one.test, other.test) || admits(other.test, one.test))) return true;
  return one.predicates.some((each) =>
    other.predicates.some((rival) => contradicts(each, rival) || contradicts(rival, each)),
  );
}

/** Whether no node matches both. */
export function areDisjoint(one: Expression, other: Expression): boolean {
  if ((one.kind === 'root') !== (other.kind === 'root')) return true;
  const [left, right] = [stepsOf(one), stepsOf(other)];
  for (let back = 1; back <= Math.min(left.length, right.length); back++) {
    const [step, rival] = [left[left.length - back], right[right.length - back]];
    if (step === DOUBLE_SLASH || rival === DOUBLE_SLASH) return false;
    if (excludes(step, rival)) return true;
  }
  return false;
}
