import { resolveName } from '../../../core/values/qualified-names.js';
import { Kind } from '../../../tree/kind.js';
import { CONTEXT, type Expression, ROOT } from '../../xpath/ast.js';
import { DOUBLE_SLASH } from '../../xpath/parser.js';
import { checkAttributes, declaredName, required } from '../attributes.js';
import { readBinding } from '../body.js';
import type { StyleElement } from '../element.js';
import { optionalPattern, type Reading, requiredExpression } from '../expressions.js';
import type { GlobalVariable, KeyDefinition } from '../model.js';
import { patternError } from '../parsing.js';
import { Tolerance } from '../problems.js';
import { declaredTwice, register } from './template.js';

/** Whether evaluating it could send messages or hand out ids. */
function hasEffects({ tree, node }: StyleElement): boolean {
  for (let inner = node + 1; inner < tree.end[node]; inner++) {
    const kind = tree.kind(inner);
    if (kind === Kind.Element && ['call-template', 'apply-templates'].includes(tree.name(inner).local)) return true;
    if (kind === Kind.Attribute && tree.value(inner).includes('generate-id(')) return true;
  }
  return false;
}

export function declareGlobal(element: StyleElement, reading: Reading): () => void {
  const name = resolveName(element.attribute('name') ?? '', element.scope) ?? '';
  const global: GlobalVariable = { element, binding: undefined };
  const { globals, habits } = reading.stylesheet;
  const earlier = globals.get(name)?.element;
  if (earlier?.level === element.level && element.is('param') && habits.firstDeclarationWins) {
    declaredTwice(earlier.is('param') ? Tolerance.Habitual : Tolerance.Xsltproc, element, name, reading);
  } else register(globals, name, global, reading, Tolerance.Lenient);
  return () => {
    global.binding = readBinding(element, reading.with({ owner: { global: name } }));
    if (habits.eagerGlobals && globals.get(name) === global && hasEffects(element))
      reading.stylesheet.eagerGlobals.add(name);
  };
}

/** The expression with `//` before each relative path of its union. */
function fromEveryNode(expression: Expression): Expression {
  if (expression.kind === 'union') return { kind: 'union', operands: expression.operands.map(fromEveryNode) };
  if (expression === CONTEXT) return { kind: 'path', start: ROOT, steps: [DOUBLE_SLASH] };
  if (expression.kind !== 'path' || expression.start !== CONTEXT) return expression;
  return { kind: 'path', start: ROOT, steps: [DOUBLE_SLASH, ...expression.steps] };
}

function readKey(element: StyleElement, reading: Reading): KeyDefinition {
  const { problems } = reading;
  required(element, 'match', problems);
  const error = patternError(element, 'match', reading);
  const selects = error !== undefined;
  if (selects) {
    const tolerance = reading.stylesheet.habits.keysMatchPaths ? Tolerance.Habitual : Tolerance.Lenient;
    problems.tolerate(tolerance, element, error, { attribute: 'match', offset: error.offset });
  }
  const match = selects
    ? fromEveryNode(requiredExpression(element, 'match', reading))
    : (optionalPattern(element, 'match', reading) ?? ROOT);
  return { element, match, selects, use: requiredExpression(element, 'use', reading) };
}

export function declareKey(element: StyleElement, reading: Reading): () => void {
  const { problems, stylesheet } = reading;
  checkAttributes(element, ['name', 'match', 'use'], problems);
  const name = declaredName(element, problems, Tolerance.Lenient, Tolerance.Xsltproc);
  return () => {
    const key = problems.contain(
      () => readKey(element, reading),
      (failure) => ({ element, match: ROOT, selects: true, use: failure }),
    );
    stylesheet.keys.set(name, [...(stylesheet.keys.get(name) ?? []), key]);
  };
}
