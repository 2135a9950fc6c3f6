import { type Code, data, join, js, literal } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { type ArithmeticOperator, CONTEXT, type Expression, type Failure, type Typed } from './ast.js';
import { emitComparison } from './comparison.js';
import { type Context, findVariable } from './context.js';
import { asAny, asBoolean, asNumber, asString } from './convert.js';
import { emitTruthOfText } from './emptiness.js';
import { resolveCall } from './functions/resolve.js';
import { remembered } from './memo.js';
import { sequenceOf } from './path.js';
import { unaliased } from './rewrites.js';
import { anyOf, arrayOf, firstOf, inOrder, Order, type Sequence } from './sequence.js';
import { isNodeSet, typeOf } from './types.js';

/*
 * Each function here emits the statements that an expression needs into the unit, and returns a JavaScript expression
 * for its value. That expression binds tightly enough to be an operand, and must be used once, in the same block.
 */

const ARITHMETIC: Record<ArithmeticOperator, Code> = { '+': js`+`, '-': js`-`, '*': js`*`, div: js`/`, mod: js`%` };

export function emitValue(given: Expression, context: Context): Typed {
  const expression = unaliased(given, context);
  const type = typeOf(expression, context);
  switch (expression.kind) {
    case 'string':
    case 'number':
      return { type, code: literal(expression.value) };
    case 'variable':
      return findVariable(expression.name, context)?.value ?? { type, code: emitGlobal(expression.name, context) };
    case 'computed':
      return expression.value;
    case 'context':
      return { type, code: context.node };
    default:
      return { type, code: remembered(expression, context, (inner) => compute(expression, inner)) };
  }
}

function emitGlobal(name: string, { unit, declarations }: Context): Code {
  const given = declarations.globalLiteral(name);
  const cell = unit.constant(unit.call('globalOf', MACHINE, name, given && js`[${given}]`));
  return js`(${cell}.value??${cell}.evaluate(depth))`;
}

function compute(expression: Expression, context: Context): Code {
  switch (expression.kind) {
    case 'and':
    case 'or':
      return emitLogical(expression.kind, expression.operands, context);
    case 'comparison':
      return emitComparison(expression, context);
    case 'arithmetic': {
      const left = emitNumber(expression.left, context);
      return js`(${left}${ARITHMETIC[expression.operator]}${emitNumber(expression.right, context)})`;
    }
    case 'negation':
      return js`(-${emitNumber(expression.operand, context)})`;
    case 'call':
      return resolveCall(expression, context.declarations).emit(expression.operands, context);
    case 'failure':
      return emitFailure(expression, context);
    case 'root':
      return js`tree.root(${context.node})`;
    default: {
      const sequence = sequenceOf(expression, context, true);
      return typeOf(expression, context) === 'node' ? firstOf(sequence, context) : arrayOf(sequence, context);
    }
  }
}

export function emitFailure({ error, phase }: Failure, { unit }: Context): Code {
  const { code, message, hint, uri, line, column, excerpt } = error;
  return unit.call('fail', code, message, hint, phase && data({ phase, uri, line, column, excerpt }));
}

function emitLogical(operator: 'and' | 'or', operands: readonly Expression[], context: Context): Code {
  const { unit } = context;
  const parts = operands.map((operand) => unit.capture(() => emitBoolean(operand, context)));
  if (parts.every(({ statements }, index) => index === 0 || statements === undefined)) {
    if (parts[0].statements !== undefined) unit.emit(parts[0].statements);
    const tests = parts.map(({ result }) => result);
    return js`(${join(tests, operator === 'or' ? js`||` : js`&&`)})`;
  }
  const outcome = unit.variable(operator === 'or');
  unit.escapable((leave) => {
    for (const { statements, result } of parts) {
      if (statements !== undefined) unit.emit(statements);
      unit.emit(operator === 'or' ? js`if(${result})${leave}` : js`if(!${result})${leave}`);
    }
    unit.emit(js`${outcome}=${operator !== 'or'};`);
  });
  return outcome;
}

/** Whether the nodes can be found one at a time, so that a search may stop early. */
function isSearch(expression: Expression, context: Context): boolean {
  const { kind } = unaliased(expression, context);
  return context.declarations.optimize && (kind === 'path' || kind === 'filter' || kind === 'union');
}

/** The first node in document order, or 0. */
export function emitFirst(expression: Expression, context: Context): Code {
  if (isSearch(expression, context)) {
    return remembered(expression, context, (inner) => firstOf(sequenceOf(expression, inner, true), inner));
  }
  if (typeOf(expression, context) === 'node') return emitValue(expression, context).code;
  return context.unit.call('firstNode', emitNodes(expression, context));
}

/** A value that is only wanted for its string or number: of a node-set, that is the first node. */
export function emitScalar(expression: Expression, context: Context): Typed {
  if (!isNodeSet(typeOf(expression, context))) return emitValue(expression, context);
  return { type: 'node', code: emitFirst(expression, context) };
}

export function emitString(expression: Expression | undefined, context: Context): Code {
  return asString(emitScalar(expression ?? CONTEXT, context), context);
}

export function emitNumber(expression: Expression | undefined, context: Context): Code {
  return asNumber(emitScalar(expression ?? CONTEXT, context), context);
}

export function emitBoolean(expression: Expression, context: Context): Code {
  const ofText = expression.kind === 'call' && context.declarations.optimize && emitTruthOfText(expression, context);
  if (ofText) return ofText;
  if (!isSearch(expression, context)) return asBoolean(emitValue(expression, context), context);
  if (expression.kind === 'union' && expression.operands.every((operand) => isNodeSet(typeOf(operand, context)))) {
    return emitLogical('or', expression.operands, context);
  }
  return remembered(expression, context, (inner) => anyOf(sequenceOf(expression, inner, false), inner));
}

export function emitAny(expression: Expression, context: Context): Code {
  return asAny(emitValue(expression, context), context);
}

/** A node-set, as an array in document order. */
export function emitNodes(expression: Expression, context: Context): Code {
  return remembered(expression, context, (inner) => arrayOf(sequenceOf(expression, inner, true), inner));
}

/** A node-set, as a loop in document order that will run to its end. */
export function emitSequence(expression: Expression, context: Context): Sequence {
  const sequence = sequenceOf(expression, context, true, true);
  return sequence.order <= Order.Ordered && context.declarations.optimize ? sequence : inOrder(sequence, context);
}
