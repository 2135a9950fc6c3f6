/** Hands out the items of a batch, in order, to the threads that share its memory. It remembers who took which. */
export class Claims {
  /** The next index, and then the taker of each item. */
  private readonly cells: Int32Array;

  constructor(readonly memory: SharedArrayBuffer) {
    this.cells = new Int32Array(memory);
  }

  static forItems(count: number): Claims {
    return new Claims(new SharedArrayBuffer((count + 1) * Int32Array.BYTES_PER_ELEMENT));
  }

  /** Undefined when none is left. */
  take(thread: number): number | undefined {
    const index = Atomics.add(this.cells, 0, 1);
    if (index >= this.cells.length - 1) return undefined;
    Atomics.store(this.cells, index + 1, thread);
    return index;
  }

  takerOf(index: number): number {
    return Atomics.load(this.cells, index + 1);
  }
}
