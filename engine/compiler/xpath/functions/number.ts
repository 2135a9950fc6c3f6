import { type Code, js } from '../../../codegen/code.js';
import { emitNumber } from '../emit.js';
import { emitTotal } from '../total.js';
import type { CompiledFunction, FunctionTable } from './definition.js';
import { nodeSetArgument } from './node-set.js';

function rounding(method: Code): CompiledFunction {
  return { arity: [1, 1], returns: 'number', emit: ([value], context) => js`${method}(${emitNumber(value, context)})` };
}

/** XPath 1.0, section 4.4. */
export const numberFunctions = (): FunctionTable => ({
  number: {
    arity: [0, 1],
    returns: 'number',
    needs: { nodeByDefault: true },
    emit: ([value], context) => emitNumber(value, context),
  },
  sum: {
    arity: [1, 1],
    returns: 'number',
    needs: { costly: true },
    emit: ([nodes], context) => emitTotal(nodeSetArgument(nodes, context), 'sum', context),
  },
  floor: rounding(js`Math.floor`),
  ceiling: rounding(js`Math.ceil`),
  round: rounding(js`Math.round`),
});
