import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { Type } from '../../xdm/atomic-types.js';
import { exactly, isItemSubtype, isSubtype, NODE, one, type SequenceType } from '../../xdm/sequence-type.js';
import { Primitive } from '../expressions/basic.js';
import { Choice, Let } from '../expressions/control.js';
import type { Emitter } from '../expressions/emitter.js';
import { Expression, type Order } from '../expressions/expression.js';
import { formOf, formOfItem, typed, type Value } from '../expressions/forms.js';
import { ItemWise } from '../expressions/loops.js';
import type { Requirement } from '../runtime/coercion.js';
import { atomicTypeOf, atomize, doubles, first, isNodes, isNumeric, numberify, stringify, texts } from './atomize.js';

/** Checks only how many items there are. */
class Counted extends Expression {
  constructor(
    operand: Expression,
    private readonly requirement: Requirement,
  ) {
    const [{ item, least, most }, { type }] = [operand.type, requirement];
    super({ item, least: Math.max(least, type.least), most: Math.min(most, type.most) }, [operand]);
  }

  override get order(): Order {
    return Math.min(super.order, this.operands[0].order);
  }

  value(e: Emitter): Value {
    const { type } = this;
    const [operand] = this.operands;
    const form = formOf(type);
    const requirement = e.data(this.requirement);
    if (type.most !== 1 || !(operand.isStream || operand.type.most === 1)) {
      const code = e.call('counted', e.as(operand, 'sequence'), requirement);
      return typed(e.convert({ code, form: 'sequence', mayBeEmpty: type.least === 0 }, form), type);
    }
    const nothing = e.nothing(form);
    const result = operand.type.most === 1 ? e.unit.hold(e.as(operand, form)) : e.unit.variable(nothing);
    if (operand.type.most > 1) {
      e.each(operand, (item) => {
        e.emit(
          js`if(${result}!==${nothing})${e.call('miscounted', 2, requirement)};${result}=${e.convert(item, form)};`,
        );
      });
    }
    if (type.least > operand.type.least) e.emit(js`if(${result}===${nothing})${e.call('miscounted', 0, requirement)};`);
    return typed(result, type);
  }
}

export function counted(expression: Expression, requirement: Requirement): Expression {
  const { least, most } = expression.type;
  const fits = least >= requirement.type.least && most <= requirement.type.most;
  return fits ? expression : new Counted(expression, requirement);
}

/** Casts each string or untyped value. */
export function castTexts(expression: Expression, target: Type): Expression {
  if (target === Type.String) return texts(expression);
  if (target === Type.Double || target === Type.Numeric) return doubles(expression);
  const item = exactly(target);
  return new ItemWise(texts(expression), item, (e, value) =>
    e.convert({ code: e.call('castText', e.convert(value, 'string'), target), form: 'item' }, formOfItem(item)),
  );
}

/** What of the conversion to an atomic type can be settled now. */
function towardsAtomic(given: Expression, target: Type, requirement: Requirement): Expression {
  const expression = isNodes(given) ? counted(given, requirement) : given;
  if (isNodes(expression) && target === Type.String) return texts(expression);
  const atomized = isNodes(expression) || expression.atomized() ? atomize(expression) : expression;
  const isUntyped = atomicTypeOf(atomized) === Type.Untyped;
  const mayCast =
    target !== Type.AnyAtomic && target !== Type.Untyped && target !== Type.QName && target !== Type.Notation;
  // A failed cast has a code of its own in XPath, and that of the declaration in XSLT.
  if (isUntyped && mayCast && (target === Type.String || requirement.code === 'XPTY0004'))
    return castTexts(expression, target);
  return target === Type.Double && isNumeric(atomized) ? doubles(atomized) : atomized;
}

/** Checks at run time. */
export function required(expression: Expression, requirement: Requirement): Expression {
  const { type } = requirement;
  const mayGrow = type.item.is === 'atomic' && atomicTypeOf(expression) === undefined && !isNodes(expression);
  const most = mayGrow ? type.most : Math.min(type.most, Math.max(expression.type.most, type.least));
  const least = mayGrow ? type.least : Math.min(most, Math.max(type.least, expression.type.least));
  if (type.item === NODE && least === 1 && most === 1 && expression.type.most === 1 && expression.type.least === 1) {
    const ofNode = (e: Emitter, value: Code): Code => {
      const item = e.unit.hold(value);
      return js`(typeof ${item}==="number"?${item}:${e.shared('Coercion', MACHINE, e.data(requirement))}.item(${item}))`;
    };
    return new Primitive(one(NODE), [expression], ofNode, { forms: ['item'], isCheck: true });
  }
  const method = most > 1 ? js`sequence` : js`item`;
  return new Primitive(
    { item: type.item, least, most },
    [expression],
    (e, value) => js`${e.shared('Coercion', MACHINE, e.data(requirement))}.${method}(${value})`,
    { forms: ['sequence'], form: most > 1 ? 'sequence' : 'item', isCostly: false, isCheck: type.item.is === 'node' },
  );
}

/**
 * The function conversion rules (XPath 3.1, section 3.1.5.2). `what` names the value in an error, such as
 * "the first argument of f()".
 */
export function coerce(expression: Expression, type: SequenceType, what: string, code = 'XPTY0004'): Expression {
  const needsWrapping = type.item.is === 'function' && type.item.signature !== undefined;
  if (isSubtype(expression.type, type) && !needsWrapping) return expression;
  // Each branch may have the type, and a call in tail position stays there.
  if (expression instanceof Choice || expression instanceof Let) {
    return expression.mapResults((result) => coerce(result, type, what, code));
  }
  const requirement = { type, what, code };
  const converted = type.item.is === 'atomic' ? towardsAtomic(expression, type.item.type, requirement) : expression;
  const isSettled = isItemSubtype(converted.type.item, type.item) && !needsWrapping;
  return isSettled ? counted(converted, requirement) : required(converted, requirement);
}

/** What XPath 1.0 compatibility mode does to an argument first. */
export function compatibleArgument(expression: Expression, { item, most }: SequenceType): Expression {
  if (most > 1) return expression;
  const type = item.is === 'atomic' ? item.type : undefined;
  if (type === Type.String) return stringify(first(expression));
  if (type === Type.Double) return numberify(first(expression));
  if (type !== Type.Numeric || (isNumeric(expression) && expression.type.least > 0)) return first(expression);
  return numberify(first(expression));
}
