// Node-set expressions, leaning towards the shapes that the compiler treats specially. All are ready for an attribute.
import { ELEMENT_NAMES } from './document.js';
import { anyValue, booleanValue, COMPARISONS, numberValue, stringValue } from './expression.js';
import { optional, type Part, pieceTag } from './piece.js';
import { allows, deeper, type Scope, variableOf } from './scope.js';

const nodes = pieceTag('.');

export function nodeTest(scope: Scope): string {
  const { random } = scope;
  if (allows(scope, 'mixed order') && random.oneIn(3)) {
    return random.word(
      "node() node() node() text() text() comment() processing-instruction() processing-instruction('a')",
    );
  }
  return random.word(`${ELEMENT_NAMES} * * * * * p:*`);
}

function step(scope: Scope): Part {
  const { random } = scope;
  if (random.oneIn(10)) return random.word(allows(scope, 'self steps') ? '.. .. .' : '..');
  if (allows(scope, 'mixed order') && random.oneIn(10))
    return [random.word('@k @v @* @* @p:* @node()'), predicates(scope)];
  if (allows(scope, 'namespace axis') && random.oneIn(40))
    return [random.word('namespace::* namespace::p'), predicates(scope)];
  const far = allows(scope, 'following and preceding') ? ' following preceding' : '';
  const axes = `descendant descendant-or-self self parent ancestor ancestor-or-self following-sibling preceding-sibling${far}`;
  return [random.oneIn(2) ? '' : `${random.word(axes)}::`, nodeTest(scope), predicates(scope)];
}

/** What does not depend on the candidate of a predicate. */
function probe(scope: Scope): Part {
  const { random } = scope;
  const [variable, nodesVariable] = [
    variableOf(scope, 'string', 'number', 'boolean', 'fragment', 'any'),
    variableOf(scope, 'nodes'),
  ];
  const fromCurrent = (): string => `current()${random.pick(['/@k', '/@v', '', '/*', '/*/@k', '/../@n'])}`;
  return random.oneOf<Part>(
    variable,
    variable,
    nodesVariable && (() => [nodesVariable(), random.pick(['', '/@k', '/@v'])]),
    !scope.inPattern && fromCurrent,
    !scope.inPattern && (() => `${random.word('string number boolean')}(${fromCurrent()})`),
    () => random.word("1 2 '1' 'x' '' /r/*/@k"),
  );
}

export function condition(outer: Scope): Part {
  const { random } = outer;
  const scope = deeper(outer);
  const join = (): Part => {
    const key = random.word(
      '@k @k @v @n . * */@k @* name() string(@k) normalize-space() concat(@k,@v) ../@k number(@k)',
    );
    const operator = random.oneIn(6) ? random.word(COMPARISONS) : '=';
    return random.oneIn(3) ? [probe(scope), ` ${operator} `, key] : [key, ` ${operator} `, probe(scope)];
  };
  const position = (): Part => {
    const bound = random.oneIn(2) ? random.word('1 2 3 last() last()-1 1.5') : probe(scope);
    const operator = ` ${random.word(COMPARISONS)} `;
    return random.oneIn(4) ? [bound, operator, 'position()'] : ['position()', operator, bound];
  };
  return random.oneOf<Part>(
    () => random.word('1 1 1 2 last() last() last()-1 3 0'),
    () => random.pick(['@k', 'not(@v)', '*', 'not(*)', 'position() mod 2', 'position() mod 2 = 0', 'last() > 1']),
    join,
    join,
    position,
    () => probe(scope),
    scope.depth > 0 && (() => [join(), random.pick([' and ', ' or ']), condition(scope)]),
    scope.depth > 0 && (() => booleanValue(scope)),
    scope.depth > 0 &&
      (() =>
        random.oneOf(
          () => numberValue(scope),
          () => anyValue(scope),
        )),
  );
}

export function predicates(scope: Scope, counts: readonly number[] = [0, 0, 0, 0, 1, 1, 1, 2]): Part {
  return Array.from({ length: scope.random.pick(counts) }, () => optional`[${condition(scope)}]`);
}

function furtherSteps(scope: Scope, most: number): Part {
  return scope.random.some(0, most, () => optional`${scope.random.word('/ / / //')}${step(scope)}`);
}

/** A node-set that can take predicates and further steps. */
function primary(scope: Scope): Part {
  const { random, depth } = scope;
  const variable = variableOf(scope, 'nodes');
  const fragment = allows(scope, 'several documents') && variableOf(scope, 'fragment');
  const inner = deeper(scope);
  return random.oneOf<Part>(
    variable,
    variable,
    !scope.inPattern && (() => 'current()'),
    () => random.word('(//*) (//a) (*) (../*) (ancestor::*) (preceding-sibling::*)'),
    depth > 0 && (() => ['(', nodesValue(inner), ')']),
    depth > 0 && (() => ['(', nodesValue(inner), ' | ', nodesValue(inner), ')']),
    !scope.inKey &&
      (() => [`(key('${random.word('k1 k2')}', `, random.oneIn(2) ? probe(scope) : anyValue(inner), '))']),
    depth > 0 && random.oneIn(3) && (() => ["(id(concat('i3 i', ", stringValue(inner), ", ' i7 i2')))"]),
    fragment && (() => `exsl:node-set(${fragment()})`),
    allows(scope, 'several documents') && random.oneIn(2) && (() => "document('other.xml')"),
  );
}

export function nodesValue(scope: Scope): Part {
  const { random } = scope;
  const union = allows(scope, 'mixed order') ? '@*|node() *|text() b|@k|a comment()|*|a' : 'a|b b|* c|p:a|a';
  return nodes`${random.oneOf<Part>(
    () => [step(scope), furtherSteps(scope, 2)],
    () => [step(scope), furtherSteps(scope, 1)],
    () => [random.word('// // // /*/ .// ../'), step(scope), furtherSteps(scope, 2)],
    () => [random.word('// // /*/ ../'), nodeTest(scope), predicates(scope, [0, 1, 1, 2]), furtherSteps(scope, 1)],
    () => [primary(scope), predicates(scope), furtherSteps(scope, 2)],
    () => [primary(scope), predicates(scope, [0, 1, 1, 2])],
    scope.depth > 0 && random.oneIn(2) && (() => [nodesValue(deeper(scope)), ' | ', nodesValue(deeper(scope))]),
    random.oneIn(3) && (() => random.word(`(/) . ${union}`)),
  )}`;
}
