import { suggestion } from '../../base/likeness.js';
import { js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { Type } from '../../xdm/atomic-types.js';
import { castText } from '../../xdm/cast.js';
import { ANY_ARRAY, ANY_ATOMIC, ANY_MAP, ANYTHING, atomic, one, optional } from '../../xdm/sequence-type.js';
import { Literal, Nothing, Primitive, Reference, Retyped } from '../expressions/basic.js';
import { concatenation, conditional, junction, Let, negation, variableFor } from '../expressions/control.js';
import type { Expression } from '../expressions/expression.js';
import { Focus, For, IntegerRange } from '../expressions/loops.js';
import { Root } from '../expressions/nodes.js';
import { some } from '../expressions/selection.js';
import type { Syntax, SyntaxOf } from '../syntax/ast.js';
import { staticError } from '../syntax/scanner.js';
import { arithmetic, signed } from './arithmetic.js';
import { atomize, first } from './atomize.js';
import { concatenatedStrings, dynamicCall, functionReference, inlineFunction, staticCall } from './calls.js';
import { coerce } from './coerce.js';
import { generalComparison, nodeComparison, valueComparison } from './comparisons.js';
import type { Context } from './context.js';
import { combination, contextNode, path, predicateOf, takeStep } from './paths.js';
import { castAs, castableAs, instanceOf, treatAs } from './types.js';

/** Gives an expression its types, and the conversions and checks that they leave to the run. */
export function check(syntax: Syntax, context: Context): Expression {
  const expression = typed(syntax, context);
  // function-available() and its like can answer only for literals.
  return context.host.isPlain && !(expression instanceof Literal) ? new Retyped(expression, ANYTHING) : expression;
}

function variable({ name, offset }: SyntaxOf<'variable'>, context: Context): Expression {
  const local = context.local(name.expanded);
  const found = local === undefined ? context.host.variable(name.expanded, context) : new Reference(local);
  if (found !== undefined) return found;
  const hint = suggestion(name.expanded, [...context.localNames(), ...context.host.namesOf('variable')], '$');
  throw staticError(offset, 'XPST0008', `there is no variable $${name.text} here`, hint);
}

function binding(
  { kind, name, value, body }: SyntaxOf<'for' | 'let' | 'some' | 'every'>,
  context: Context,
): Expression {
  const base = check(value, context);
  if (kind === 'let') {
    const bound = variableFor(base);
    return new Let(bound, base, check(body, context.bind(name.expanded, bound)));
  }
  const focus = Focus.over(base);
  const inner = check(body, context.bind(name.expanded, focus.item));
  if (kind === 'for') return new For(base, focus, inner);
  return kind === 'some' ? some(base, focus, inner) : negation(some(base, focus, negation(inner)));
}

function binary({ operator, left, right }: SyntaxOf<'binary'>, context: Context): Expression {
  if (operator === '/') return path(left, right, context, check);
  const one = check(left, context);
  if (operator === '!') {
    const focus = Focus.over(one);
    return new For(one, focus, check(right, context.withFocus(focus)));
  }
  const other = check(right, context);
  switch (operator) {
    case '=':
    case '!=':
    case '<':
    case '<=':
    case '>':
    case '>=':
      return generalComparison(operator, one, other, context);
    case 'eq':
    case 'ne':
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge':
      return valueComparison(operator, one, other, context);
    case 'is':
    case '<<':
    case '>>':
      return nodeComparison(operator, one, other);
    case 'intersect':
    case 'except':
      return combination(operator, [one, other]);
    case 'to': {
      const bound = (end: Expression): Expression =>
        coerce(context.site.isCompatible ? first(end) : end, optional(atomic(Type.Integer)), 'an operand of "to"');
      return new IntegerRange(bound(one), bound(other));
    }
    default:
      return arithmetic(operator, one, other, context);
  }
}

function mapConstructor({ entries }: SyntaxOf<'map'>, context: Context): Expression {
  const operands = entries.flatMap(([key, value]) => [
    coerce(check(key, context), one(ANY_ATOMIC), 'a key of a map'),
    check(value, context),
  ]);
  const forms = operands.map((_, index) => (index % 2 === 0 ? 'item' : 'sequence'));
  return new Primitive(one(ANY_MAP), operands, (e, ...codes) => e.call('mapOf', js`[${codes}]`), {
    forms,
    isCostly: entries.length > 2,
  });
}

function typed(syntax: Syntax, context: Context): Expression {
  const checked = (inner: Syntax): Expression => check(inner, context);
  switch (syntax.kind) {
    case 'string':
      return new Literal(syntax.value);
    case 'number':
      return new Literal(castText(syntax.text, syntax.type));
    case 'variable':
      return variable(syntax, context);
    case 'context':
      return context.item();
    case 'root':
      return new Root(contextNode(context));
    case 'sequence':
      return syntax.operands.length === 0 ? new Nothing() : concatenation(syntax.operands.map(checked));
    case 'or':
    case 'and':
      return junction(syntax.kind === 'and', syntax.operands.map(checked));
    case '||':
      return concatenatedStrings(syntax.operands.map(checked), 'an operand of "||"');
    case '|':
      return combination('|', syntax.operands.map(checked));
    case 'for':
    case 'let':
    case 'some':
    case 'every':
      return binding(syntax, context);
    case 'if':
      return conditional(checked(syntax.test), checked(syntax.yes), checked(syntax.no));
    case 'binary':
      return binary(syntax, context);
    case 'negate':
    case 'plus':
      return signed(syntax.kind === 'negate', checked(syntax.operand), context);
    case 'instance':
      return instanceOf(checked(syntax.operand), syntax.type);
    case 'treat':
      return treatAs(checked(syntax.operand), syntax.type);
    case 'cast':
      return castAs(checked(syntax.operand), syntax.target, context);
    case 'castable':
      return castableAs(checked(syntax.operand), syntax.target, context);
    case 'step':
      return takeStep(contextNode(context), syntax, context, check);
    case 'filter': {
      const base = checked(syntax.base);
      return predicateOf(syntax.predicate, Focus.over(base), context, check).apply(base);
    }
    case 'call':
      return staticCall(syntax, context, check);
    case 'dynamic':
      return dynamicCall(syntax, context, check);
    case 'reference':
      return functionReference(syntax, context, check);
    case 'function':
      return inlineFunction(syntax, context, check);
    case 'map':
      return mapConstructor(syntax, context);
    case 'array': {
      const forms = syntax.operands.map(() => 'sequence' as const);
      return new Primitive(
        one(ANY_ARRAY),
        syntax.operands.map(checked),
        (e, ...members) => js`new ${e.unit.helper('XdmArray')}([${members}])`,
        { forms },
      );
    }
    case 'curly-array':
      return new Primitive(
        one(ANY_ARRAY),
        [checked(syntax.operand)],
        (e, items) => js`new ${e.unit.helper('XdmArray')}(${items}.slice())`,
        { forms: ['list'] },
      );
    case 'lookup': {
      const operands = [checked(syntax.base), ...(syntax.key === undefined ? [] : [atomize(checked(syntax.key))])];
      return new Primitive(ANYTHING, operands, (e, ...codes) => e.call('lookUp', MACHINE, ...codes), {
        forms: ['sequence', 'sequence'],
        isCostly: false,
      });
    }
  }
}
