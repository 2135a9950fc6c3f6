import { XsltError } from '../../engine/host.js';
import { isBelow } from './files.js';
import { isLocal } from './uris.js';

/** What documents and stylesheets may reach. Everything is allowed unless it is restricted here. */
export interface Access {
  /** Whether a document may read local files, or the folders below which it may. */
  readFiles?: boolean | readonly string[];
  /** Whether a stylesheet may write secondary results, or the folders below which it may. */
  writeFiles?: boolean | readonly string[];
  createDirectories?: boolean;
  /** Whether URLs may be fetched, or the prefixes of those that may. `*` stands for every public address. */
  network?: boolean | readonly string[];
}

export function areLocal(referrers: readonly string[]): boolean {
  return referrers.length > 0 && referrers.every(isLocal);
}

/** Throws unless the referrers may read the file. It tells nothing of whether the file exists. */
export function checkRead(access: Access, path: string, referrers: readonly string[], shown: string): void {
  const { readFiles = true } = access;
  const refuse = (reason: string, hint?: string) =>
    new XsltError('ACCESS_DENIED', `cannot read ${shown}: ${reason}`, { hint });
  if (readFiles === false) throw refuse('reading local files is turned off');
  if (!areLocal(referrers)) throw refuse('only a document that is itself a local file may read local files');
  if (readFiles !== true && !isBelow(path, readFiles)) throw refuse('it is outside the folders that may be read');
}

/** Throws unless the stylesheet may write the file. `outputFolder` is where the caller put the client result. */
export function checkWrite(
  access: Access,
  path: string,
  { referrer, outputFolder, shown }: { referrer: string; outputFolder: string | undefined; shown: string },
): void {
  const { writeFiles = true } = access;
  const refuse = (reason: string) => new XsltError('ACCESS_DENIED', `cannot write ${shown}: ${reason}`);
  if (writeFiles === false) throw refuse('writing files is turned off');
  if (writeFiles !== true) {
    if (!isBelow(path, writeFiles)) throw refuse('it is outside the folders that may be written');
  } else if (!isLocal(referrer) && (outputFolder === undefined || !isBelow(path, [outputFolder]))) {
    throw refuse('a stylesheet that is not a local file may write only below the folder of the output file');
  }
}
