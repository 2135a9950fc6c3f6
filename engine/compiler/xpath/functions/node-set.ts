import { type Code, js } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import { CONTEXT, type Expression } from '../ast.js';
import type { Context } from '../context.js';
import { asNodes } from '../convert.js';
import { Reach } from '../dependencies.js';
import { emitAny, emitFirst, emitValue } from '../emit.js';
import { emitTotal } from '../total.js';
import { isNodeSet, typeOf } from '../types.js';
import type { CompiledFunction, FunctionTable } from './definition.js';

/** An argument that must be a node-set; the context node if there is none. */
export function nodeSetArgument(operand: Expression | undefined, context: Context): Expression {
  if (operand === undefined) return CONTEXT;
  if (isNodeSet(typeOf(operand, context)) || !context.declarations.habits.fragmentsAsArguments) return operand;
  const code = context.unit.hold(asNodes(emitValue(operand, context), context, true));
  return { kind: 'computed', value: { type: 'nodes', code } };
}

/** A function that gives a string for the first node of its argument. */
export function ofFirstNode(string: (node: Code, context: Context) => Code): CompiledFunction {
  return {
    arity: [0, 1],
    returns: 'string',
    needs: { nodeByDefault: true },
    emit: ([nodes], context) => string(emitFirst(nodeSetArgument(nodes, context), context), context),
  };
}

/** XPath 1.0, section 4.1. */
export const nodeSetFunctions = (): FunctionTable => ({
  last: { arity: [0, 0], returns: 'number', needs: { size: true }, emit: (_, { size }) => size },
  position: { arity: [0, 0], returns: 'number', needs: { position: true }, emit: (_, { position }) => position },
  count: {
    arity: [1, 1],
    returns: 'number',
    emit: ([nodes], context) => emitTotal(nodeSetArgument(nodes, context), 'count', context),
  },
  id: {
    arity: [1, 1],
    returns: 'nodes',
    needs: { reach: Reach.Root },
    emit: ([ids], context) => context.unit.call('elementsWithIds', MACHINE, context.node, emitAny(ids, context)),
  },
  'local-name': ofFirstNode((node) => js`tree.name(${node}).local`),
  'namespace-uri': ofFirstNode((node) => js`tree.name(${node}).uri`),
  name: ofFirstNode((node) => js`tree.name(${node}).text`),
});
