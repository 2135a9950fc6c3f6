/**
 * The instructions that were under way when a part was written. Equal lists are one object, and no instruction is in a
 * list twice, so a loop or a recursion adds nothing after its first round.
 */
export class Callers {
  private readonly longer = new Map<number | Callers, Callers>();

  /** It stands for `instruction`, unless that is 0, and for all that `outer` stand for. */
  constructor(
    readonly instruction = 0,
    readonly outer: readonly Callers[] = [],
  ) {}

  /** `onNew` is called if this takes memory. */
  entering(instruction: number, onNew: () => void): Callers {
    let inner = this.longer.get(instruction);
    if (inner === undefined) {
      inner = this.has(instruction) ? this : new Callers(instruction, [this]);
      this.longer.set(instruction, inner);
      onNew();
    }
    return inner;
  }

  /** For a part that was written into a variable under `other`, and is taken out under these. */
  joining(other: Callers): Callers {
    const both = this.longer.get(other) ?? new Callers(0, [this, other]);
    this.longer.set(other, both);
    return both;
  }

  private has(instruction: number): boolean {
    let callers: Callers | undefined = this;
    while (callers !== undefined && callers.instruction !== instruction) callers = callers.outer[0];
    return callers !== undefined;
  }
}

/** Numbers these lists and all that they are made of, each after its own `outer`. */
export function numbered(wanted: readonly Callers[]): Map<Callers, number> {
  const numbers = new Map<Callers, number>();
  const waiting = [...wanted];
  for (let last = waiting.at(-1); last !== undefined; last = waiting.at(-1)) {
    const outer = last.outer.find((each) => !numbers.has(each));
    if (outer !== undefined) waiting.push(outer);
    else numbers.set(waiting.pop() as Callers, numbers.get(last) ?? numbers.size);
  }
  return numbers;
}
