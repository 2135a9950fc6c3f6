import { type Code, js } from '../../codegen/code.js';
import { MACHINE, TREE } from '../../codegen/unit.js';
import { CONTEXT, type Comparison, type ComparisonOperator, type Expression, isCall, type StaticType } from './ast.js';
import type { Context } from './context.js';
import { emitAny, emitBoolean, emitFirst, emitNumber, emitString } from './emit.js';
import { emitEmptinessTest } from './emptiness.js';
import { emitIdentity } from './functions/xslt.js';
import { isWorthRemembering } from './memo.js';
import { sequenceOf } from './path.js';
import { emitAsSearch } from './search.js';
import { anyOf } from './sequence.js';
import { isNodeSet, typeOf } from './types.js';

/** The operator that gives the same result with the operands exchanged. */
export const MIRRORED: Record<ComparisonOperator, ComparisonOperator> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

const OPERATORS: Record<ComparisonOperator, Code> = {
  '=': js`===`,
  '!=': js`!==`,
  '<': js`<`,
  '<=': js`<=`,
  '>': js`>`,
  '>=': js`>=`,
};

function isEquality(operator: ComparisonOperator): boolean {
  return operator === '=' || operator === '!=';
}

/** A comparison (XPath 1.0, section 3.4), with as much as possible decided by the types of its operands. */
export function emitComparison(comparison: Comparison, context: Context): Code {
  const { operator, left, right } = comparison;
  if (!context.declarations.optimize) return emitGeneral(operator, left, right, context);
  const emptiness = emitEmptinessTest(comparison, context);
  if (emptiness !== undefined) return emptiness;
  const leftType = typeOf(left, context);
  const rightType = typeOf(right, context);
  const both = (emit: (operand: Expression, context: Context) => Code): Code =>
    js`(${emit(left, context)}${OPERATORS[operator]}${emit(right, context)})`;

  if (leftType === 'boolean' || rightType === 'boolean') {
    return isEquality(operator) ? both(emitBoolean) : emitGeneral(operator, left, right, context);
  }
  const search = emitAsSearch(operator, left, right, context);
  if (search !== undefined) return search;
  if (isNodeSet(leftType) && (!isNodeSet(rightType) || leftType === 'node')) {
    return emitWithNodes(operator, left, right, rightType, context);
  }
  if (isNodeSet(rightType)) return emitWithNodes(MIRRORED[operator], right, left, leftType, context);
  if (leftType === 'any' && isEquality(operator) && (rightType === 'string' || rightType === 'number')) {
    const helper = rightType === 'string' ? 'compareWithString' : 'compareWithNumber';
    return context.unit.call(helper, MACHINE, emitAny(left, context), emitAny(right, context), operator === '=');
  }
  if (leftType === 'any' || rightType === 'any') return emitGeneral(operator, left, right, context);
  if (!isEquality(operator) || leftType === 'number' || rightType === 'number') return both(emitNumber);
  const identities = [left, right].flatMap((operand) =>
    isCall(operand, 'generate-id') ? [operand.operands[0] ?? CONTEXT] : [],
  );
  if (identities.length < 2 || !identities.every((nodes) => isNodeSet(typeOf(nodes, context)))) return both(emitString);
  const [first, second] = identities.map((nodes) => emitIdentity(emitFirst(nodes, context), context));
  return js`(${first}${OPERATORS[operator]}${second})`;
}

function emitGeneral(operator: ComparisonOperator, left: Expression, right: Expression, context: Context): Code {
  const operands = [emitAny(left, context), emitAny(right, context)];
  if (operator === '>' || operator === '>=') operands.reverse();
  const helper =
    operator === '=' ? 'equal' : operator === '!=' ? 'unequal' : operator.length === 1 ? 'less' : 'lessOrEqual';
  return context.unit.call(helper, MACHINE, operands);
}

/** Whether some nodes are an array that may be met again. It is compared as a whole, so the runtime can summarise it. */
function isHeld(nodes: Expression, context: Context): boolean {
  return (
    nodes.kind === 'variable' || nodes.kind === 'computed' || isCall(nodes, 'key') || isWorthRemembering(nodes, context)
  );
}

/** True if it is true of some node. */
function emitWithNodes(
  operator: ComparisonOperator,
  nodes: Expression,
  other: Expression,
  otherType: StaticType,
  context: Context,
): Code {
  const { unit } = context;
  const single = typeOf(nodes, context) === 'node';
  if (otherType === 'any' || isNodeSet(otherType)) {
    if (operator !== '=' || (!single && (otherType === 'any' || isHeld(nodes, context)))) {
      return emitGeneral(operator, nodes, other, context);
    }
    if (!single) {
      const others = unit.hold(emitAny(other, context));
      return anyOf(sequenceOf(nodes, context, false), context, (node) =>
        unit.call('nodeEquals', MACHINE, node, others),
      );
    }
    if (otherType === 'node') return unit.call('sameValue', TREE, emitFirst(nodes, context), emitFirst(other, context));
    return unit.call('nodeEquals', MACHINE, emitFirst(nodes, context), emitAny(other, context));
  }
  const isLiteral = other.kind === 'string' || other.kind === 'number';
  if (!single && !isLiteral && isHeld(nodes, context)) return emitGeneral(operator, nodes, other, context);
  const numeric = otherType === 'number' || !isEquality(operator);
  const value = numeric ? emitNumber(other, context) : emitString(other, context);
  const test = (node: Code, against: Code): Code => {
    if (numeric) return js`(${unit.call('numberOfNode', MACHINE, node)}${OPERATORS[operator]}${against})`;
    const same = unit.call('hasValue', TREE, node, against);
    return operator === '=' ? same : js`(!${same})`;
  };
  // Node 0 has no value, and its number is NaN, so every test but != fails for it as it should.
  if (single && operator !== '!=') return test(emitFirst(nodes, context), value);
  const held = unit.hold(value);
  return anyOf(sequenceOf(nodes, context, false), context, (node) => test(node, held));
}
