import { type Code, js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { isTextType, Type, typeName } from '../../xdm/atomic-types.js';
import { cast, isCastable } from '../../xdm/cast.js';
import {
  ANY_ATOMIC,
  atomic,
  BOOLEAN,
  exactly,
  isSubtype,
  many,
  one,
  optional,
  type SequenceType,
} from '../../xdm/sequence-type.js';
import { Literal, Primitive } from '../expressions/basic.js';
import type { Emitter } from '../expressions/emitter.js';
import { canFail, type Expression } from '../expressions/expression.js';
import { nodeTest } from '../expressions/nodes.js';
import type { CastTarget } from '../syntax/ast.js';
import { atomicTypeOf, atomize, doubles, isNodes, isNumeric, stringify } from './atomize.js';
import { castTexts, coerce, counted, required } from './coerce.js';
import type { Context } from './context.js';

const namesFor = (e: Emitter, type: Type, context: Context): Code | undefined =>
  type === Type.QName ? context.names(e) : undefined;

export function castAs(given: Expression, { type, isList, isOptional }: CastTarget, context: Context): Expression {
  const requirement = {
    type: (isOptional ? optional : one)(ANY_ATOMIC),
    what: `what is cast to ${typeName(type)}`,
    code: 'XPTY0004',
  };
  const operand = isNodes(given) ? counted(given, requirement) : coerce(given, requirement.type, requirement.what);
  const source = atomicTypeOf(operand) ?? Type.AnyAtomic;
  if (isList) {
    return new Primitive(many(exactly(type)), [atomize(operand)], (e, value) => e.call('castToList', value, type), {
      forms: ['item'],
    });
  }
  if (operand instanceof Literal && type !== Type.QName && isCastable(operand.item, type))
    return new Literal(cast(operand.item, type));
  if ((isNodes(operand) || (isTextType(source) && source !== Type.AnyUri)) && type !== Type.QName)
    return castTexts(operand, type);
  if (type === Type.Double && isNumeric(operand)) return doubles(operand);
  if (type === Type.String && operand.type.least > 0) return stringify(operand);
  const code = (e: Emitter, value: Code): Code => e.call('cast', value, type, namesFor(e, type, context));
  const item = type === Type.Numeric ? atomic(type) : exactly(type);
  return new Primitive(one(item), [atomize(operand)], code, { isStrict: true, forms: ['item'], form: 'item' });
}

export function castableAs(operand: Expression, target: CastTarget, context: Context): Expression {
  const code = (e: Emitter, values: Code): Code =>
    e.call('castable', values, e.data(target), namesFor(e, target.type, context));
  return new Primitive(BOOLEAN, [atomize(operand)], code, { forms: ['sequence'], isSafe: true });
}

export function instanceOf(operand: Expression, type: SequenceType): Expression {
  if (isSubtype(operand.type, type) && !canFail(operand)) return new Literal(true);
  const isOneNode = isNodes(operand) && operand.type.least === 1 && operand.type.most === 1;
  if (isOneNode && type.item.is === 'node' && type.most > 0) {
    const test = (e: Emitter, node: Code): Code => js`(${nodeTest(e, type.item, e.unit.hold(node)) ?? true})`;
    return new Primitive(BOOLEAN, [operand], test, { isSafe: true });
  }
  return new Primitive(BOOLEAN, [operand], (e, value) => e.call('matches', TREE, value, e.data(type)), {
    forms: ['sequence'],
    isSafe: true,
  });
}

/** A check with no conversion. */
export function treatAs(
  operand: Expression,
  type: SequenceType,
  what = 'the operand of "treat as"',
  code = 'XPDY0050',
): Expression {
  return isSubtype(operand.type, type) ? operand : required(operand, { type, what, code, isStrict: true });
}
