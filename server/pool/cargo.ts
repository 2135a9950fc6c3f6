const HALF_BYTES = 512 * 1024;

/**
 * One half of a buffer that travels to a thread with a batch's sources, and back with its results. A buffer for each
 * of them would be copied twice, and would keep the garbage collector busy.
 */
export class Cargo {
  private at: number;
  private readonly end: number;

  constructor(
    private readonly buffer: ArrayBuffer,
    half: 'sources' | 'results',
  ) {
    this.at = half === 'sources' ? 0 : HALF_BYTES;
    this.end = this.at + HALF_BYTES;
  }

  static newBuffer(): ArrayBuffer {
    return new ArrayBuffer(2 * HALF_BYTES);
  }

  /** The same object with its bytes in the buffer, if they fit. */
  stow<Holder extends { readonly bytes: Uint8Array }>(holder: Holder): Holder {
    const { length } = holder.bytes;
    if (this.at + length > this.end) return holder;
    const bytes = new Uint8Array(this.buffer, this.at, length);
    bytes.set(holder.bytes);
    this.at += length;
    return { ...holder, bytes };
  }
}

/** The same object with bytes that outlast the buffer's next journey. */
export function unloaded<Holder extends { readonly bytes: Uint8Array }>(holder: Holder, buffer: ArrayBuffer): Holder {
  return holder.bytes.buffer === buffer ? { ...holder, bytes: Buffer.from(holder.bytes) } : holder;
}
