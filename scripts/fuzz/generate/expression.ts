// Expressions of each type, ready for an attribute.
import { someValue } from './document.js';
import { nodesValue } from './path.js';
import { type Part, pieceTag } from './piece.js';
import { allows, deeper, type Scope, type ValueType, variableOf } from './scope.js';

export const COMPARISONS = '= = != &lt; &lt;= > >=';

const [string, number, boolean] = ["'x'", '1', 'true()'].map(pieceTag);

const call = (name: string, ...values: Part[]): Part => [
  name,
  '(',
  values.map((value, index) => [index ? ', ' : '', value]),
  ')',
];

/** Nodes whose values are short, and so often equal. */
const attributes = (scope: Scope): Part => ['(', nodesValue(scope), ')/', scope.random.word('@k @v @n')];

export function stringValue(outer: Scope): Part {
  const { random } = outer;
  const scope = deeper(outer);
  const leaves = [
    variableOf(scope, 'string'),
    () => `'${someValue(random)}'`,
    () => random.word('name() string(@k) string()'),
  ];
  if (scope.depth < 0) return string`${random.oneOf(...leaves)}`;
  const [any, position] = [() => anyValue(scope), () => numberValue(scope)];
  return string`${random.oneOf<Part>(
    ...leaves,
    () => call(random.word('string string normalize-space'), any()),
    () => call(random.word('name name local-name namespace-uri'), nodesValue(scope)),
    () => call('concat', ...random.some(2, 3, any)),
    () => call(random.word('substring-before substring-after'), any(), any()),
    () => call('substring', any(), ...random.some(1, 2, position)),
    () => call('translate', any(), random.oneIn(2) ? "'x1😀x'" : any(), random.oneIn(2) ? "'😀y'" : any()),
  )}`;
}

export function numberValue(outer: Scope): Part {
  const { random } = outer;
  const scope = deeper(outer);
  const exact = allows(scope, 'fractions');
  const literal = (): string => random.word(`0 1 1 2 2 3 (-1) 1.5${exact ? ' 0.1 (-0.5) (-0)' : ''}`);
  const leaves = [variableOf(scope, 'number'), literal, !scope.inKey && (() => random.word('position() last()'))];
  if (scope.depth < 0) return number`${random.oneOf(...leaves)}`;
  const operand = (): Part => ['(', random.oneIn(3) ? anyValue(scope) : numberValue(scope), ')'];
  return number`${random.oneOf<Part>(
    ...leaves,
    () => call('count', nodesValue(scope)),
    () => call('count', nodesValue(scope)),
    () => call('sum', attributes(scope)),
    () => call(random.word('number string-length'), anyValue(scope)),
    () => call(random.word('floor ceiling round -'), numberValue(scope)),
    () => ['(', operand(), ` ${random.word(`+ + - * mod${exact ? ' div' : ''}`)} `, operand(), ')'],
  )}`;
}

export function booleanValue(outer: Scope): Part {
  const { random } = outer;
  const scope = deeper(outer);
  const leaves = [variableOf(scope, 'boolean'), () => random.word("true() false() not(@k) (@v=1) lang('en')")];
  if (scope.depth < 0) return boolean`${random.oneOf(...leaves)}`;
  const operand = (): Part => ['(', anyValue(scope), ')'];
  const comparison = (): Part => ['(', operand(), ` ${random.word(COMPARISONS)} `, operand(), ')'];
  const sameNode = (): Part => {
    const other = nodesValue(scope);
    return random.oneIn(2) ? ['(generate-id() = generate-id(', other, '))'] : ['(count(. | ', other, ') = 1)'];
  };
  return boolean`${random.oneOf<Part>(
    ...leaves,
    comparison,
    comparison,
    comparison,
    sameNode,
    () => call(random.word('boolean not'), nodesValue(scope)),
    () => call(random.word('boolean not'), anyValue(scope)),
    () => call(random.word('contains starts-with'), anyValue(scope), anyValue(scope)),
    () => ['(', operand(), random.pick([' and ', ' or ']), operand(), ')'],
  )}`;
}

export function anyValue(scope: Scope): Part {
  const { random, depth } = scope;
  return string`${random.oneOf<Part>(
    variableOf(scope, 'any', 'fragment'),
    () => random.word('@k @v .'),
    () => stringValue(scope),
    () => numberValue(scope),
    () => booleanValue(scope),
    depth >= 0 && (() => nodesValue(scope)),
    depth >= 0 && (() => attributes(scope)),
  )}`;
}

export function valueOfType(type: Exclude<ValueType, 'fragment'>, scope: Scope): Part {
  return { nodes: nodesValue, string: stringValue, number: numberValue, boolean: booleanValue, any: anyValue }[type](
    scope,
  );
}
