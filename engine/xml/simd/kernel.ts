import { utf8Bytes } from '#platform';
import { kernelBinary } from './binary.js';
import { Table } from './layout.js';

/** The instance of the WebAssembly program, and its memory, which never grows. */
export interface Kernel {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  read(
    at: number,
    origin: number,
    firstNode: number,
    scope: number,
    epoch: number,
    mostDepth: number,
    mostAttributes: number,
  ): number;
}

/** A table for `stopsIn`. No two of the characters may share their low four bits. */
function stopTable(characters: string): number[] {
  const table = Array.from({ length: 16 }, (_, nibble) => nibble ^ 1);
  for (const code of utf8Bytes(characters)) table[code & 15] = code;
  return table;
}

/** Undefined where there is no WebAssembly, no vector instructions, or no address space for a memory. */
export function createKernel(describe: (slot: number, at: number) => void): Kernel | undefined {
  const code = kernelBinary();
  let exports: WebAssembly.Exports;
  try {
    exports = new WebAssembly.Instance(new WebAssembly.Module(code), { host: { describe } }).exports;
  } catch {
    return undefined;
  }
  const { buffer } = exports.memory as WebAssembly.Memory;
  const bytes = new Uint8Array(buffer);
  bytes.set(stopTable('<>&\t\n'), Table.Text);
  bytes.set(stopTable('<>&"\''), Table.Value);
  bytes.set(stopTable('-\t\n'), Table.Comment);
  bytes.set(stopTable(' /=>'), Table.Name);
  bytes.fill(0x0f, Table.LowNibble, Table.LowNibble + 16);
  bytes.fill(0x1f, Table.LastControl, Table.LastControl + 16);
  bytes.fill(0xff, Table.Masks, Table.Masks + 32);
  return { bytes, words: new Int32Array(buffer), read: exports.read as Kernel['read'] };
}
