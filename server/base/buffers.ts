import { MessageChannel } from 'node:worker_threads';

/** Below this, copies of a buffer are not worth avoiding. */
export const LARGE_BYTES = 512 * 1024;

const { port1: nowhere } = new MessageChannel();
nowhere.close();

/** The memory of a large array that shares it with no other part. */
export function largeBufferOf({ buffer, length }: Uint8Array): ArrayBuffer | undefined {
  return length >= LARGE_BYTES && length === buffer.byteLength ? (buffer as ArrayBuffer) : undefined;
}

/**
 * Gives a large array's memory back now, and leaves the array empty. The garbage collector lets hundreds of megabytes
 * of dead buffers gather, whereas a message that has nowhere to go is dropped at once with what it transfers.
 */
export function free(bytes: Uint8Array): void {
  const buffer = largeBufferOf(bytes);
  if (buffer !== undefined) nowhere.postMessage(undefined, [buffer]);
}
