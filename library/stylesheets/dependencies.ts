import { statSync } from 'node:fs';
import { type Message, XsltError } from '../../engine/base/errors.js';
import {
  isUnchanged,
  type Load,
  ownCopy,
  type Reference,
  type Resource,
  type ResourceLoader,
} from '../../engine/base/resource.js';
import { quietly } from '../base/system-error.js';
import { fileStamp } from '../files/files.js';
import { isLocal, resolveHref, UPLOAD_ROOT } from '../files/uris.js';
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

/**
 * The loader of one compilation. It notes what is read and reported, to tell later whether the result still
 * holds. A compiled stylesheet may keep it, so it lets go of the call on `close`.
 */
export class Dependencies {
  readonly loader: ResourceLoader = { load: (reference) => this.load(reference) };
  readonly warnings: Message[] = [];
  /** The paths that were tried, those that were missing included. */
  files: readonly string[] = [];
  private readonly loads: (Load & { readonly isLocal: boolean })[] = [];
  private stamp: string | undefined = undefined;
  private call: Call | undefined;

  constructor(call: Call) {
    this.call = call;
  }

  get bytes(): number {
    return this.loads.reduce((sum, { resource }) => sum + (resource?.bytes.length ?? 0), 0);
  }

  close(): void {
    this.files = this.call?.loader.files ?? this.files;
    this.call = undefined;
  }

  /** Whether this call would read the same. It may throw `ResourcePending`. */
  areUnchanged(call: Call): boolean {
    if (this.loads.length === 0) return true;
    const stamp = stampOf(this.files);
    const filesAreUnchanged = stamp !== undefined && stamp === this.stamp;
    for (const load of this.loads) {
      if (load.isLocal && filesAreUnchanged) continue;
      if (!isUnchanged(load, call.loader)) return false;
    }
    this.stamp = stamp;
    return true;
  }

  private load(reference: Reference): Resource {
    if (this.call === undefined) throw new XsltError('INTERNAL', 'a module was asked for after compiling had ended');
    let resource: Resource | undefined;
    try {
      resource = this.call.loader.load(reference);
      if (resource.uri.startsWith(UPLOAD_ROOT)) resource = ownCopy(resource);
      return resource;
    } finally {
      const uri = resource?.uri ?? resolveHref(reference.href, reference.base) ?? '';
      this.loads.push({ reference, resource, isLocal: isLocal(uri) });
    }
  }
}
