import { type Code, js } from './code.js';
import type { Unit } from './unit.js';

/** The native stack has room for about this many variables, if they are shared among the frames of one recursion. */
const STACK_SLOTS = 50_000;
const SMALL_FRAME = 100;

/**
 * The factory of a unit that can take part in a recursion. Near the top it calls others directly; deeper down it hands
 * over to its generator twin, the unit `deeper`. One of its parameters is `depth`.
 */
export function recursiveFunction<Key>(
  unit: Unit<never, Key>,
  isDeep: boolean,
  parameters: readonly Code[],
  traced: (statements: Code) => Code,
  statements: Code,
  deeper: Key,
): Code {
  if (!unit.makesCalls) return unit.finish(js`function(${parameters}){${traced(statements)}}`);
  if (isDeep) {
    const check = js`if(depth>machine.limits.templateDepth)throw machine.exceeded("templateDepth");`;
    return unit.finish(js`function*(${parameters}){${traced(js`${check}${statements}`)}}`);
  }
  const large = unit.locals > SMALL_FRAME ? js`||depth>=${Math.ceil(STACK_SLOTS / unit.locals)}` : js``;
  const handOver = js`if(depth>=machine.nativeDepth${large})return machine.handOver(${JSON.stringify(deeper)},${parameters});`;
  return unit.finish(js`function(${parameters}){${handOver}${traced(statements)}}`);
}
