import { statSync } from 'node:fs';
import { isUnchanged, type Load } from '../../engine/host.js';
import { quietly } from '../base/system-error.js';
import { fileStamp } from '../files/files.js';
import { isLocal, resolveHref } from '../files/uris.js';
import type { Recording } from '../loader/recording.js';
import type { Call } from '../sources/call.js';

/** File systems keep coarse times, so a file this new can change again without its times showing it. */
const SETTLED_AFTER = 2500;

/** Changes when any of the files does. Undefined while one is too new to tell. */
function stampOf(paths: readonly string[]): string | undefined {
  let stamp = '';
  for (const path of paths) {
    const status = quietly(() => statSync(path, { throwIfNoEntry: false }));
    if (status !== undefined && Date.now() - status.ctimeMs < SETTLED_AFTER) return undefined;
    stamp += `${fileStamp(status)};`;
  }
  return stamp;
}

/** That of a local file found just where it was named. Any other load may depend on a catalog. */
function directUriOf({ reference: { href, base }, resource }: Load): string | undefined {
  return resource !== undefined && isLocal(resource.uri) && resource.uri === resolveHref(href, base)
    ? resource.uri
    : undefined;
}

/** What a compiled stylesheet was made from. */
export class Dependencies {
  private stamp: string | undefined = undefined;
  private directUris: (string | undefined)[] | undefined = undefined;

  constructor(
    readonly recording: Recording,
    /** The paths that were tried, those that were missing included. */
    readonly files: readonly string[],
  ) {}

  /** Whether this call would read the same. It may throw `ResourcePending`. */
  areUnchanged(call: Call): boolean {
    const { loads } = this.recording;
    if (loads.length === 0) return true;
    const stamp = stampOf(this.files);
    const filesAreUnchanged = stamp !== undefined && stamp === this.stamp;
    if (filesAreUnchanged) this.directUris ??= loads.map(directUriOf);
    for (const [index, load] of loads.entries()) {
      const uri = filesAreUnchanged ? this.directUris?.[index] : undefined;
      if (uri !== undefined) call.loader.trace(load.reference, uri, false);
      else if (!isUnchanged(load, call.loader)) return false;
    }
    this.stamp = stamp;
    return true;
  }
}
