import { statSync } from 'node:fs';
import { sep } from 'node:path';
import { XsltError } from '../../library/base/errors.js';
import { quietly } from '../../library/base/system-error.js';
import type { RunOptions, Stylesheet } from '../../library/options/host-types.js';
import type { SharedFlags } from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { nowhere, standardOutput } from '../report/streams.js';

export const namesFolder = (path: string): boolean => path.endsWith('/') || path.endsWith(sep);

export function resultInFolder(folder: string): XsltError {
  return new XsltError('WRITE_FAILED', `cannot write ${folder}: it is a folder`, {
    hint: '-o DIR/ only places the files that a stylesheet writes itself: name a file, or use xsltkit --out-dir DIR',
  });
}

/** The same for all the names of one regular file. */
function identityOf(path: string): string | undefined {
  const status = quietly(() => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return status?.isFile() ? `${status.dev} ${status.ino}` : undefined;
}

/** A result may replace its source, but no other file that the stylesheet is made of. */
export function protectStylesheet({ output }: SharedFlags, stylesheet: Stylesheet, source?: string): void {
  const target = output === undefined || output === '-' ? undefined : identityOf(output);
  if (target === undefined || (source !== undefined && target === identityOf(source))) return;
  if (stylesheet.files.some((file) => identityOf(file) === target)) {
    throw usageError(`the result would replace ${output}, a file of the stylesheet`, 'give -o another name');
  }
}

/** A report replaces none of the files that it is about. */
export function protectFiles(output: string | undefined, files: readonly string[]): void {
  const target = output && identityOf(output);
  if (target && files.some((file) => identityOf(file) === target))
    throw usageError(`the report would replace ${output}, which is to be read`, 'give -o another name');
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
