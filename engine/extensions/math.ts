import { callOnce } from '../base/environment.js';
import type { CallContext, FunctionDefinition, NodeSet } from '../core/machine/function-definition.js';
import type { ExtensionModule } from './module.js';

type Pick = (first: number, second: number) => number;

const numbersOf = (context: CallContext, nodes: NodeSet): number[] =>
  nodes.map((node) => context.number(context.tree.stringValue(node)));

/** NaN if there are no numbers, or if any is NaN. */
const extremeOf = (numbers: number[], pick: Pick): number =>
  numbers.reduce((best, next) => pick(best, next), numbers[0] ?? Number.NaN);

const extreme = (pick: Pick): FunctionDefinition => ({
  parameters: ['nodes'],
  returns: 'number',
  pure: true,
  call: (context: CallContext, nodes: NodeSet): number => extremeOf(numbersOf(context, nodes), pick),
});

const nodesAtExtreme = (pick: Pick): FunctionDefinition => ({
  parameters: ['nodes'],
  returns: 'nodes',
  pure: true,
  call(context: CallContext, nodes: NodeSet): NodeSet {
    const numbers = numbersOf(context, nodes);
    const best = extremeOf(numbers, pick);
    return nodes.filter((_, index) => numbers[index] === best);
  },
});

const unary = (compute: (value: number) => number): FunctionDefinition => ({
  parameters: ['number'],
  returns: 'number',
  pure: true,
  call: (_: CallContext, value: number): number => compute(value),
});

const binary = (compute: Pick): FunctionDefinition => ({
  parameters: ['number', 'number'],
  returns: 'number',
  pure: true,
  call: (_: CallContext, first: number, second: number): number => compute(first, second),
});

/** As C's pow(), except that NaN always gives NaN. */
function power(base: number, exponent: number): number {
  if (Number.isNaN(base) || Number.isNaN(exponent)) return Number.NaN;
  if (Math.abs(base) === 1 && !Number.isFinite(exponent)) return 1;
  // V8 can miss a power of ten by one unit in the last place, and stylesheets round with them.
  if (base === 10 && Number.isInteger(exponent) && Math.abs(exponent) < 400) return Number(`1e${exponent}`);
  return base ** exponent;
}

/** `precision` counts the characters that are kept, the point included. */
function constant(_: CallContext, name: string, precision: number): number {
  // SQRRT2 is the specification's spelling.
  const known = name === 'SQRRT2' ? 'SQRT2' : name;
  if (!/^(PI|E|SQRT2|LN2|LN10|LOG2E|SQRT1_2)$/.test(known) || !(precision >= 1)) return Number.NaN;
  return Number(Math[known as 'PI'].toFixed(20).slice(0, precision));
}

/** EXSLT math. */
export const math = (): ExtensionModule => ({
  min: extreme(Math.min),
  max: extreme(Math.max),
  lowest: nodesAtExtreme(Math.min),
  highest: nodesAtExtreme(Math.max),
  abs: unary(Math.abs),
  sqrt: unary(Math.sqrt),
  log: unary(Math.log),
  exp: unary(Math.exp),
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan),
  asin: unary(Math.asin),
  acos: unary(Math.acos),
  atan: unary(Math.atan),
  atan2: binary(Math.atan2),
  power: binary(power),
  constant: { parameters: ['string', 'number'], returns: 'number', pure: true, call: constant },
  random: {
    parameters: [],
    returns: 'number',
    call: ({ environment }): number => callOnce(environment, 'random', Math.random),
  },
});
