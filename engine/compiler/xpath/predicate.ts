import { type Code, js, literal } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { type ComparisonOperator, type Expression, isCall } from './ast.js';
import { MIRRORED } from './comparison.js';
import { type Context, focusOn } from './context.js';
import { asAny } from './convert.js';
import { dependenciesOf, isFocusFree } from './dependencies.js';
import { emitBoolean, emitValue } from './emit.js';
import { collect, eachItem, type Loop } from './sequence.js';
import { isPositional, typeOf } from './types.js';

/** Stands for a context position or size that nothing asks for. */
export const UNUSED: Code = literal(0);

/** Whether a predicate holds (XPath 1.0, section 2.4). The context has its focus on the candidate. */
function emitPredicate(predicate: Expression, context: Context): Code {
  const type = typeOf(predicate, context);
  if (type === 'number') return js`(${emitValue(predicate, context).code}===${context.position})`;
  if (type === 'any') return context.unit.call('holdsAt', emitValue(predicate, context).code, context.position);
  return emitBoolean(predicate, context);
}

/** A predicate that can hold only up to some position, or only at it. */
interface Bounded {
  readonly predicate: Expression;
  /** Infinity if, at run time, there turns out to be no bound. */
  readonly bound: Code;
  readonly exact: boolean;
}

/** Emits the evaluation of N, ahead of the loop, for `[N]`, `[position() = N]` and `[position() < N]`. */
function emitBound(predicate: Expression, context: Context): Bounded | undefined {
  const { unit } = context;
  let limit = predicate;
  let operator: ComparisonOperator | undefined;
  let position: Expression | undefined;
  if (predicate.kind === 'comparison') {
    const { left, right } = predicate;
    const mirrored = isCall(right, 'position');
    [position, limit] = mirrored ? [right, left] : [left, right];
    operator = mirrored ? MIRRORED[predicate.operator] : predicate.operator;
    if (!isCall(position, 'position') || !['=', '<', '<='].includes(operator)) return undefined;
  }
  if (!context.declarations.optimize || !isFocusFree(dependenciesOf(limit, context))) return undefined;
  const evaluated = emitValue(limit, context);
  const value = { ...evaluated, code: unit.hold(evaluated.code) };
  const computed: Expression = { kind: 'computed', value };
  const helper = operator === undefined ? 'predicateBound' : 'comparisonBound';
  return {
    predicate: operator && position ? { kind: 'comparison', operator, left: position, right: computed } : computed,
    bound: value.type === 'number' ? value.code : unit.variable(unit.call(helper, asAny(value, context), MACHINE)),
    exact: operator === undefined || operator === '=',
  };
}

/** Filters the nodes of a loop. If they are in an `array` already, a positional predicate goes straight to them. */
export function filterLoop(source: Loop, predicate: Expression, context: Context, array?: () => Code): Loop {
  const { unit } = context;
  return (body) => {
    const test = (expression: Expression, node: Code, position: Code, size: Code): void => {
      unit.block(js`if(${emitPredicate(expression, focusOn(context, node, position, size))})`, () => body(node));
    };
    if (!isPositional(predicate, context)) return source((node) => test(predicate, node, UNUSED, UNUSED));
    if (dependenciesOf(predicate, context).size) {
      const items = array?.() ?? collect(source, context);
      return eachItem(items, context, (node, position, size) => test(predicate, node, position, size));
    }
    const bounded = emitBound(predicate, context);
    unit.escapable((leave) => {
      const visit = (node: Code, position: Code): void => {
        test(bounded?.predicate ?? predicate, node, position, UNUSED);
        if (bounded !== undefined) unit.emit(js`if(!(${position}<${bounded.bound}))${leave}`);
      };
      if (array !== undefined) {
        return eachItem(array(), context, visit, bounded?.exact ? unit.call('skipTo', bounded.bound) : 0);
      }
      const position = unit.variable(0);
      source((node) => {
        unit.emit(js`${position}++;`);
        visit(node, position);
      });
    });
  };
}

/** Keeps the first node that a loop meets. */
export function firstOnly(source: Loop, { unit }: Context): Loop {
  return (body) => {
    unit.escapable((leave) => {
      source((node) => {
        body(node);
        unit.emit(leave);
      });
    });
  };
}
