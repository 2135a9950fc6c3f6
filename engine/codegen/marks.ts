import { type Code, js } from './code.js';

/**
 * What generated code tells its machine of each instruction that it reaches. The time limit stops code without running
 * its handlers, so `place` leaves the instruction where it can still be read. `time` does that and charges the profiler.
 */
export type Marks = 'place' | 'time' | undefined;

/** Makes an instruction the place of any error. */
export function mark(node: number, marks: Marks): Code {
  if (marks === undefined) return js`at=${node};`;
  return marks === 'place' ? js`machine.reached=at=${node};` : js`machine.profiler?.reach(machine.reached=at=${node});`;
}
