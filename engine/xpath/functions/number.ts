import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { emitNumber, emitSequence } from '../emit.js';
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
    emit: ([nodes], context) => {
      const { unit } = context;
      const total = unit.variable(0);
      // In document order, because the rounding of a sum depends on the order of its terms.
      emitSequence(nodeSetArgument(nodes, context), context).each((node) => {
        unit.emit(js`${total}+=${unit.call('numberOfNode', MACHINE, node)};`);
      });
      return total;
    },
  },
  floor: rounding(js`Math.floor`),
  ceiling: rounding(js`Math.ceil`),
  round: rounding(js`Math.round`),
});
