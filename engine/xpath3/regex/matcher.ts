import { caseVariants } from './case-variants.js';
import { type CharacterSet, type Instruction, Operation, type Program } from './program.js';
import type { Anchor } from './syntax.js';

const LINE_FEED = 10;
const FAILED = -1;
/** The cells of an entry on the stack. */
const WIDTH = 3;

const widthOf = (point: number): number => (point > 0xffff ? 2 : 1);

function holds(anchor: Anchor | undefined, text: string, at: number): boolean {
  if (anchor === 'textStart') return at === 0;
  if (anchor === 'textEnd') return at === text.length;
  if (anchor === 'lineEnd') return at === text.length || text.charCodeAt(at) === LINE_FEED;
  return at === 0 || (at < text.length && text.charCodeAt(at - 1) === LINE_FEED);
}

/** Searches one text by backtracking, and counts its steps. */
export class Matcher {
  private readonly registers: Int32Array;
  /**
   * What to do on failure. An entry is either an instruction to go on at, the position to try and the least position
   * to try after that; or `~register` and the value to give back to it.
   */
  private stack = new Int32Array(4 * WIDTH);
  private top = 0;

  constructor(
    private readonly program: Program,
    private readonly text: string,
    private stepsLeft: number,
    private readonly exhausted: () => Error,
  ) {
    this.registers = new Int32Array(program.registers);
  }

  /** The start and the end of each group of the first match that starts between two offsets; -1 for a group unused. */
  find(from: number, last: number): number[] | undefined {
    const { registers } = this;
    registers.fill(-1);
    for (let start = from; start <= last; start = this.nextStart(start)) {
      const end = this.matchAt(start);
      if (end === FAILED) continue;
      const spans = [start, end];
      for (let index = 2; index < 2 * this.program.pattern.parents.length; index++) spans.push(registers[index]);
      return spans;
    }
    return undefined;
  }

  private nextStart(failed: number): number {
    const { text, program } = this;
    for (let at = failed; ; ) {
      const point = text.codePointAt(at);
      at += widthOf(point ?? 0);
      if (point === undefined || !program.leadingSet?.has(point)) return at;
    }
  }

  private push(first: number, second: number, third: number): void {
    if (this.top === this.stack.length) {
      // Memory counts as steps, so the one limit bounds both.
      this.stepsLeft -= 2 * this.top;
      if (this.stepsLeft < 0) throw this.exhausted();
      const larger = new Int32Array(2 * this.top);
      larger.set(this.stack);
      this.stack = larger;
    }
    this.stack[this.top++] = first;
    this.stack[this.top++] = second;
    this.stack[this.top++] = third;
  }

  private set(register: number, value: number): void {
    this.push(~register, this.registers[register], 0);
    this.registers[register] = value;
  }

  /** Returns the end of the match. A failure leaves the registers as they were. */
  private matchAt(start: number): number {
    const { text, registers } = this;
    const { instructions } = this.program;
    this.top = 0;
    for (let next = 0, at = start; ; ) {
      if (--this.stepsLeft < 0) throw this.exhausted();
      const instruction = instructions[next++];
      const { register, target } = instruction;
      switch (instruction.operation) {
        case Operation.Take:
          at = this.take(instruction, at, next);
          break;
        case Operation.Fork:
          this.push(target, at, at);
          break;
        case Operation.Jump:
          next = target;
          break;
        case Operation.Save:
          this.set(register, at);
          break;
        case Operation.Capture:
          this.set(target, registers[register]);
          this.set(target + 1, at);
          break;
        case Operation.Reference:
          at = this.takeAgain(registers[register], registers[register + 1], at);
          break;
        case Operation.Anchor:
          if (!holds(instruction.anchor, text, at)) at = FAILED;
          break;
        case Operation.Enter:
          this.set(register, 0);
          break;
        case Operation.Loop:
          if (registers[register] >= instruction.most) next = target;
          else if (registers[register] >= instruction.least) {
            this.push(instruction.isGreedy ? target : next, at, at);
            if (!instruction.isGreedy) next = target;
          }
          break;
        case Operation.Again:
          if (at === registers[register + 1] && registers[register] >= instructions[target].least) break;
          this.set(register, registers[register] + 1);
          next = target;
          break;
        case Operation.Accept:
          return at;
      }
      while (at === FAILED) {
        if (this.top === 0) return FAILED;
        const { stack } = this;
        const entry = this.top - WIDTH;
        next = stack[entry];
        if (next < 0) registers[~next] = stack[entry + 1];
        else at = stack[entry + 1];
        if (at > stack[entry + 2]) stack[entry + 1] = at - widthOf(text.codePointAt(at - 2) ?? 0);
        else this.top = entry;
      }
    }
  }

  private take({ set, least, most }: Instruction, from: number, next: number): number {
    const { text } = this;
    let at = from;
    let shortest = from;
    let count = 0;
    while (count < most && at < text.length) {
      const point = text.codePointAt(at) as number;
      if (!(set as CharacterSet).has(point)) break;
      at += widthOf(point);
      if (++count === least) shortest = at;
    }
    this.stepsLeft -= count;
    if (count < least) return FAILED;
    if (at > shortest) this.push(next, at - widthOf(text.codePointAt(at - 2) ?? 0), shortest);
    return at;
  }

  /** A group that has matched nothing stands for the empty string. */
  private takeAgain(start: number, end: number, from: number): number {
    const { text, program } = this;
    let at = from;
    for (let index = start; index < end; this.stepsLeft--) {
      const wanted = text.codePointAt(index) as number;
      const found = text.codePointAt(at) ?? -1;
      if (found !== wanted && !(program.pattern.ignoresCase && caseVariants(wanted, wanted).includes(found)))
        return FAILED;
      index += widthOf(wanted);
      at += widthOf(found);
    }
    return at;
  }
}
