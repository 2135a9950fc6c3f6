import { XsltError } from '../../base/errors.js';
import { type Code, js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import { BOOLEAN, ITEM, type ItemType, isItemSubtype, NODE, nodeOfKind, one } from '../../xdm/sequence-type.js';
import { check } from '../../xpath3/check/check.js';
import { predicateOf, takeStep } from '../../xpath3/check/paths.js';
import { instanceOf } from '../../xpath3/check/types.js';
import { Literal, Primitive, Reference, Retyped } from '../../xpath3/expressions/basic.js';
import { conditional, junction, Let, negation, withValue } from '../../xpath3/expressions/control.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { canFail, Expression, isCreative, located, Role, Variable } from '../../xpath3/expressions/expression.js';
import { typed, type Value } from '../../xpath3/expressions/forms.js';
import { Focus, For } from '../../xpath3/expressions/loops.js';
import { kindOf, Step, sorted, typeOnAxis } from '../../xpath3/expressions/nodes.js';
import { Exists, some } from '../../xpath3/expressions/selection.js';
import type { Axis, StepSyntax, Syntax } from '../../xpath3/syntax/ast.js';
import { parseExpression } from '../../xpath3/syntax/parser.js';
import type { Pattern, XsltContext } from '../link/model.js';
import { alternativesOf, checkPattern, isPredicatePattern, isRooted, priorityOf } from './pattern-syntax.js';

/* A pattern becomes a condition on one node, which is tried from its last step to its first (XSLT 3.0, section 5.5). */

type Use = () => Expression;

/** An error in a pattern means that it does not match. */
class Guarded extends Expression {
  constructor(condition: Expression) {
    super(BOOLEAN, [condition]);
  }

  override role(): Role {
    return Role.Apart;
  }

  value(e: Emitter): Value {
    const [condition] = this.operands;
    const result = e.unit.variable(false);
    const test = (): void => e.emit(js`${result}=${e.test(condition)};`);
    e.attempt(isCreative(condition), test, (error) =>
      e.emit(js`${e.call('failedPattern', js`machine`, error, js`at`)};`),
    );
    return typed(result, BOOLEAN);
  }
}

const isAmong = (node: Expression, nodes: Expression): Expression =>
  nodes.type.most <= 1
    ? new Primitive(BOOLEAN, [node, nodes], (_, one, other) => js`(${one}===${other})`, {
        forms: ['node', 'node'],
        isSafe: true,
      })
    : new Primitive(BOOLEAN, [sorted(nodes), node], (e, list, one) => e.call('includesNode', TREE, list, one), {
        forms: ['list', 'node'],
        isSafe: true,
      });

/** Whether some node on an axis from this one passes a test. */
function someOn(axis: Axis, node: Use, test: (other: Use) => Expression): Expression {
  const nodes = new Step(node(), axis, NODE);
  const focus = Focus.over(nodes);
  return some(
    nodes,
    focus,
    test(() => new Reference(focus.item)),
  );
}

/** Whether an expression selects the node when it starts from another. */
function selects(syntax: Syntax, origin: Use, node: Use, context: XsltContext): Expression {
  const focus = Focus.over(origin());
  const found = check(syntax, context.withFocus(focus));
  const nodes =
    found.type.item.is === 'node'
      ? found
      : new Primitive({ ...found.type, item: NODE, least: 0 }, [found], (e, items) => e.call('onlyNodes', items), {
          forms: ['list'],
          form: 'sequence',
        });
  return isAmong(node(), new For(origin(), focus, nodes));
}

const BACK: Partial<Record<Axis, Axis>> = {
  child: 'parent',
  attribute: 'parent',
  namespace: 'parent',
  self: 'self',
  descendant: 'ancestor',
  'descendant-or-self': 'ancestor-or-self',
};

/** The type of the nodes that a pattern can match. */
function finalType(syntax: Syntax): ItemType {
  if (syntax.kind === 'root') return nodeOfKind(Kind.Root);
  if (syntax.kind === 'binary') return finalType(syntax.operator === '/' ? syntax.right : syntax.left);
  return syntax.kind === 'step' ? typeOnAxis(syntax.axis, syntax.test, NODE) : NODE;
}

/** Whether a node of a step's type can lie on its axis. `isFirst` says that it needs no parent. */
function fitsAxis({ axis, test }: StepSyntax, node: Use, isFirst: boolean): Expression {
  const kind = test.is === 'node' ? test.kind : Kind.None;
  if (axis !== 'child' && axis !== 'descendant') return new Literal(true);
  if (kind !== Kind.None)
    return new Literal(kind < Kind.Attribute && (kind !== Kind.Root || (isFirst && axis === 'child')));
  const isChild = (e: Emitter, value: Code): Code => {
    const held = e.unit.hold(value);
    return js`(${kindOf(held)}>${Kind.Root}&&${kindOf(held)}<${Kind.Attribute})`;
  };
  return new Primitive(BOOLEAN, [node()], isChild, { isSafe: true });
}

function matchesStep(step: StepSyntax, left: Syntax | undefined, node: Use, context: XsltContext): Expression {
  const type = finalType(step);
  const typed: Use = () => new Retyped(node(), one(type.is === 'node' ? type : NODE));
  const predicates = step.predicates.map((each) => predicateOf(each, Focus.over(typed()), context, check));
  const alone = new Exists(predicates.reduce((base: Expression, { apply }) => apply(base), typed()));
  const isPositional = predicates.some((each) => each.isPositional);
  const from = (origin: Use): Expression =>
    junction(true, [
      isPositional ? isAmong(node(), takeStep(origin(), step, context, check)) : new Literal(true),
      left === undefined ? new Literal(true) : matches(left, origin, context),
    ]);
  const back = BACK[step.axis] as Axis;
  const own = [
    instanceOf(node(), one(type)),
    fitsAxis(step, node, left === undefined),
    predicates.length > 0 && !isPositional ? alone : new Literal(true),
  ];
  if (left === undefined && step.axis !== 'descendant') {
    if (!isPositional) return junction(true, own);
    if (back === 'parent')
      return junction(true, [
        ...own,
        conditional(new Exists(new Step(node(), back, NODE)), someOn(back, node, from), alone),
      ]);
  }
  return junction(true, [...own, someOn(back, node, from)]);
}

function matches(syntax: Syntax, node: Use, context: XsltContext): Expression {
  const each = (operand: Syntax): Expression => matches(operand, node, context);
  if (syntax.kind === 'root') return instanceOf(node(), one(nodeOfKind(Kind.Root)));
  if (syntax.kind === 'step') return matchesStep(syntax, undefined, node, context);
  if (syntax.kind === '|' || syntax.kind === 'sequence') return junction(false, syntax.operands.map(each));
  const isNear = (operand: Syntax): boolean =>
    operand.kind !== 'binary' || (operand.operator !== '/' && isNear(operand.left) && isNear(operand.right));
  // Longer paths must start from the same node.
  if (syntax.kind === 'binary' && isNear(syntax)) {
    return junction(true, [
      each(syntax.left),
      syntax.operator === 'except' ? negation(each(syntax.right)) : each(syntax.right),
    ]);
  }
  if (syntax.kind === 'binary' && syntax.operator === '/') {
    const { left, right } = syntax;
    if (right.kind === 'step') return matchesStep(right, left, node, context);
    return someOn('ancestor-or-self', node, (origin) =>
      junction(true, [selects(right, origin, node, context), matches(left, origin, context)]),
    );
  }
  if (isRooted(syntax)) return selects(syntax, node, node, context);
  if (syntax.kind === 'filter') {
    const { isPositional, apply } = predicateOf(syntax.predicate, Focus.over(node()), context, check);
    if (!isPositional) return junction(true, [each(syntax.base), new Exists(apply(node()))]);
  }
  return someOn('ancestor-or-self', node, (origin) => selects(syntax, origin, node, context));
}

function patternOf(syntax: Syntax, outer: XsltContext): Pattern {
  const isForAnyItem = isPredicatePattern(syntax);
  const found = isForAnyItem ? ITEM : finalType(syntax);
  const item = new Variable(one(found.is === 'none' ? NODE : found));
  const focus = new Focus(item.type);
  const context = outer.bind('#current', item).bind('#dynamic', undefined).bind('!pattern', item);
  const condition = isForAnyItem
    ? new Exists(new For(new Reference(item), focus, check(syntax, context.withFocus(focus))))
    : matches(syntax, () => new Reference(item), context);
  const guarded = canFail(condition) ? located(outer.site.node, new Guarded(condition)) : condition;
  return { type: found, item, condition: guarded, priority: priorityOf(syntax) };
}

/** The alternatives of the pattern in an attribute. */
export function patternsIn(context: XsltContext, attribute: string): Pattern[] {
  const { site, host } = context;
  const text = site.get(attribute) as string;
  return site.reading(attribute, () => {
    try {
      const syntax = parseExpression(text, site, host.limits);
      checkPattern(syntax, text);
      return alternativesOf(syntax).map((each) => patternOf(each, context));
    } catch (error) {
      if (error instanceof XsltError && error.standardCode === 'XPST0003') error.standardCode = 'XTSE0340';
      throw error;
    }
  });
}

/** Whether one item matches. The patterns are used up. */
export function matchesAny(patterns: readonly Pattern[], item: Expression): Expression {
  return withValue(item, (use) =>
    junction(
      false,
      patterns.map(({ type, item: variable, condition }) => {
        const isOfType = isItemSubtype(item.type.item, type) ? new Literal(true) : instanceOf(use(), one(type));
        return junction(true, [isOfType, new Let(variable, new Retyped(use(), variable.type), condition)]);
      }),
    ),
  );
}
