const FIRST_BLOCK = 4 * 1024;
const LARGEST_BLOCK = 1024 * 1024;

/** Copies chunks into large blocks. A sender chooses how small its chunks are, and each would cost more than it holds. */
export class GatheredBytes {
  size = 0;
  private readonly full: Buffer[] = [];
  private block = Buffer.alloc(0);
  private used = 0;

  add(chunk: Uint8Array): void {
    if (chunk.length > this.block.length - this.used) {
      if (this.used > 0) this.full.push(this.block.subarray(0, this.used));
      this.block = Buffer.allocUnsafe(Math.max(chunk.length, FIRST_BLOCK, Math.min(this.size, LARGEST_BLOCK)));
      this.used = 0;
    }
    this.block.set(chunk, this.used);
    this.used += chunk.length;
    this.size += chunk.length;
  }

  get blocks(): Buffer[] {
    return [...this.full, this.block.subarray(0, this.used)];
  }

  joined(): Buffer {
    return Buffer.concat(this.blocks, this.size);
  }
}
