import { readSync, writeSync } from 'node:fs';
import { systemCode } from '../base/system-error.js';
import { client } from './client.js';

const LONGEST_READ = 2 ** 30;

/** A pipe that another process made non-blocking is waited for all the same. */
function patiently(transfer: () => number): number {
  for (let pause = 0.1; ; pause = Math.min(pause * 2, 20)) {
    try {
      return transfer();
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (systemCode(error) === 'EOF') return 0;
      if (systemCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** Waits for at least one byte, and returns how many it read: 0 at the end. */
export function readSome(descriptor: number, buffer: Uint8Array): number {
  return patiently(() => readSync(descriptor, buffer));
}

/** The rest of a file whose size is known. */
export function readUpTo(descriptor: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  for (let done = 0; done < size; ) {
    const count = readSync(descriptor, bytes, done, Math.min(size - done, LONGEST_READ), null);
    if (count === 0) return bytes.subarray(0, done);
    done += count;
  }
  return bytes;
}

/** Returns only when the reader has made room for everything, which is the back-pressure of a synchronous writer. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  if (client !== undefined && (descriptor === 1 || descriptor === 2)) client.write(descriptor, bytes);
  else for (let done = 0; done < bytes.length; ) done += patiently(() => writeSync(descriptor, bytes, done));
}
