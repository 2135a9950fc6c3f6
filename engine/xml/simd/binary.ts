import { assemble } from './assembler.js';
import { program } from './program.js';

/** The build replaces this module with one that holds the result, so that no process has to assemble it. */
export function kernelBinary(): Uint8Array<ArrayBuffer> {
  return assemble(program());
}
