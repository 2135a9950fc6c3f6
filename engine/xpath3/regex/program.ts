import type { Anchor, Characters, Pattern, Repeat, Term } from './syntax.js';

/** Tests one code point. */
export class CharacterSet {
  /** By the last byte of a code point: the last such that was tried, doubled, and plus 1 if it is a member. */
  private readonly known = new Int32Array(256).fill(-1);
  private readonly expression: RegExp;

  constructor(source: string) {
    this.expression = new RegExp(source, 'u');
  }

  has(point: number): boolean {
    const slot = point & 255;
    if (this.known[slot] >> 1 !== point) {
      this.known[slot] = 2 * point + Number(this.expression.test(String.fromCodePoint(point)));
    }
    return (this.known[slot] & 1) === 1;
  }
}

export enum Operation {
  /** Takes from `least` to `most` characters of `set`, as many as it can. */
  Take,
  /** Goes on, and at `target` if that fails. */
  Fork,
  Jump,
  /** Puts the position in `register`. */
  Save,
  /** Ends the group whose start is in `register`, and sets the pair of registers at `target`. */
  Capture,
  /** Takes the text of the pair at `register` again. */
  Reference,
  Anchor,
  /** Sets the count of a loop, in `register`, to 0. */
  Enter,
  /** Chooses between a round of the loop, which follows, and leaving it for `target`. */
  Loop,
  /** Counts a round and goes back to `target`, unless the round took nothing since the position in `register + 1`. */
  Again,
  Accept,
}

/** All have one shape, which keeps the matcher's loop monomorphic. */
export class Instruction {
  register = 0;
  target = 0;
  least = 1;
  most = 1;
  isGreedy = true;
  set: CharacterSet | undefined = undefined;
  anchor: Anchor | undefined = undefined;

  constructor(readonly operation: Operation) {}
}

/** A pattern as the instructions of `Matcher`. The first registers hold the start and the end of each group. */
export class Program {
  readonly instructions: Instruction[] = [];
  registers: number;
  /** The set of a loop such as `.*` at the start. If a match fails, so does each that starts within the loop's reach. */
  readonly leadingSet: CharacterSet | undefined;
  private readonly sets = new Map<string, CharacterSet>();

  constructor(readonly pattern: Pattern) {
    this.registers = 2 * pattern.parents.length;
    this.write(pattern.term);
    this.add(Operation.Accept, {});
    const first = this.instructions.find(({ operation }) => operation !== Operation.Save);
    this.leadingSet = first?.most === Number.POSITIVE_INFINITY && !pattern.hasReferences ? first.set : undefined;
  }

  private add(operation: Operation, operands: Partial<Instruction>): Instruction {
    const instruction = Object.assign(new Instruction(operation), operands);
    this.instructions.push(instruction);
    return instruction;
  }

  private setOf({ source }: Characters): CharacterSet {
    const set = this.sets.get(source) ?? new CharacterSet(source);
    this.sets.set(source, set);
    return set;
  }

  private write(term: Term): void {
    if (term.is === 'characters') this.add(Operation.Take, { set: this.setOf(term) });
    else if (term.is === 'anchor') this.add(Operation.Anchor, { anchor: term.anchor });
    else if (term.is === 'reference') this.add(Operation.Reference, { register: 2 * term.number });
    else if (term.is === 'repeat') this.writeRepeat(term);
    else if (term.is === 'group') {
      const register = this.registers++;
      this.add(Operation.Save, { register });
      this.write(term.body);
      this.add(Operation.Capture, { register, target: 2 * term.number });
    } else if (term.is === 'choice') this.writeChoice(term.terms);
    else for (const part of term.terms) this.write(part);
  }

  private writeChoice(terms: readonly Term[]): void {
    const jumps = terms.slice(0, -1).map((term) => {
      const fork = this.add(Operation.Fork, {});
      this.write(term);
      const jump = this.add(Operation.Jump, {});
      fork.target = this.instructions.length;
      return jump;
    });
    this.write(terms[terms.length - 1]);
    for (const jump of jumps) jump.target = this.instructions.length;
  }

  private writeRepeat({ body, least, most, isGreedy }: Repeat): void {
    if (body.is === 'characters' && isGreedy) {
      this.add(Operation.Take, { set: this.setOf(body), least, most });
      return;
    }
    const register = this.registers;
    this.registers += 2;
    this.add(Operation.Enter, { register });
    const target = this.instructions.length;
    const loop = this.add(Operation.Loop, { register, least, most, isGreedy });
    this.add(Operation.Save, { register: register + 1 });
    this.write(body);
    this.add(Operation.Again, { register, target });
    loop.target = this.instructions.length;
  }
}
