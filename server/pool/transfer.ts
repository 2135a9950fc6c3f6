import { free, largeBufferOf } from '../base/buffers.js';
import type { Task, Upload } from '../work/task.js';

const HALF_BYTES = 512 * 1024;

/**
 * One half of a buffer that travels to a thread with a batch's sources, and back with its results. A buffer for each
 * of them would be copied twice, and would keep the garbage collector busy.
 */
export class TransferBuffer {
  /** What the message is to transfer: the buffer, and those of whatever is too large for it. */
  readonly transfers: ArrayBuffer[];
  private at: number;
  private readonly end: number;

  constructor(
    private readonly buffer: ArrayBuffer,
    private readonly half: 'sources' | 'results',
  ) {
    this.transfers = [buffer];
    this.at = half === 'sources' ? 0 : HALF_BYTES;
    this.end = this.at + HALF_BYTES;
  }

  static newBuffer(): ArrayBuffer {
    return new ArrayBuffer(2 * HALF_BYTES);
  }

  /** The same object with its bytes in the buffer, if they fit. */
  stow<Holder extends { readonly bytes: Uint8Array }>(holder: Holder): Holder {
    const { length } = holder.bytes;
    if (length > HALF_BYTES) return this.tow(holder);
    if (this.at + length > this.end) return holder;
    const bytes = new Uint8Array(this.buffer, this.at, length);
    bytes.set(holder.bytes);
    this.at += length;
    return { ...holder, bytes };
  }

  /** A result is handed over. A source is copied, since its task may have to run again. */
  private tow<Holder extends { readonly bytes: Uint8Array }>(holder: Holder): Holder {
    const isHandedOver = this.half === 'results' && largeBufferOf(holder.bytes) !== undefined;
    const bytes = isHandedOver ? holder.bytes : new Uint8Array(holder.bytes);
    this.transfers.push(bytes.buffer as ArrayBuffer);
    return { ...holder, bytes };
  }
}

/** A source that brings its own stylesheet does not count, since the thread may keep that. */
function passingSource({ source, stylesheet }: Task): Upload | undefined {
  return stylesheet !== undefined && source !== undefined && 'bytes' in source ? source : undefined;
}

/** The same task with its source in the buffer. A multipart request has the source among its files as well. */
export function stowed(task: Task, transferred: TransferBuffer): Task {
  const original = passingSource(task);
  if (original === undefined) return task;
  const source = transferred.stow(original);
  if (task.files === undefined) return { ...task, source };
  const files = task.files.map((file) => (file.bytes === original.bytes ? { ...file, bytes: source.bytes } : file));
  return { ...task, source, files };
}

/** For a thread that is done with a task. */
export function freeSource(task: Task): void {
  const source = passingSource(task);
  if (source !== undefined) free(source.bytes);
}

/** The same object with bytes that outlast the buffer's next journey. */
export function unloaded<Holder extends { readonly bytes: Uint8Array }>(holder: Holder, buffer: ArrayBuffer): Holder {
  return holder.bytes.buffer === buffer ? { ...holder, bytes: Buffer.from(holder.bytes) } : holder;
}
