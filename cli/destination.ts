import { sep } from 'node:path';
import type { RunOptions } from '../engine/host.js';
import { XsltError } from '../engine/index.js';
import type { SharedFlags } from './flags/groups.js';
import { nowhere, standardOutput } from './streams.js';

export const namesFolder = (path: string): boolean => path.endsWith('/') || path.endsWith(sep);

export function resultInFolder(folder: string): XsltError {
  return new XsltError('WRITE_FAILED', `cannot write ${folder}: it is a folder`, {
    hint: '-o DIR/ only places the files that a stylesheet writes itself: name a file, or use xsltkit --out-dir DIR',
  });
}

/** Where -o and --noout send a result. */
export function destinationOf({ output, noout }: SharedFlags): Pick<RunOptions, 'sink' | 'file' | 'outputBase'> {
  if (output === undefined || output === '-') return { sink: noout ? nowhere : standardOutput };
  if (!namesFolder(output)) return { file: output };
  const refuse = (chunk: Uint8Array) => {
    if (chunk.length > 0) throw resultInFolder(output);
  };
  return { sink: noout ? nowhere : { write: refuse }, outputBase: output };
}
