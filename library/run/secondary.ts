import { dirname, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { limitExceeded, XsltError } from '../../engine/host.js';
import type { ResultFormat, SecondaryResult } from '../../engine/run.js';
import { toXsltError } from '../base/errors.js';
import { checkWrite } from '../files/access.js';
import { AtomicFile } from '../files/atomic-file.js';
import { realPathOf } from '../files/files.js';
import { isLocal, pathOf, resolveHref } from '../files/uris.js';
import type { SecondaryOutput } from '../options/host-types.js';
import type { Call } from '../sources/call.js';
import { MemoryTarget } from './targets.js';

/** Up to this much waits in memory, so that a run that is killed seldom leaves temporary files. */
const HELD_BYTES = 32 * 1024 * 1024;
/** What a result counts for beyond its bytes, so that the limit also bounds how many empty ones there are. */
const OVERHEAD_BYTES = 4096;
const UNFINISHED: ResultFormat = { method: 'xml', encoding: 'UTF-8', mediaType: 'application/xml' };

/** The path that they are relative to, if the caller gave one; `collect` if they are not to be written. */
export type SecondaryBase = { path: string | undefined } | 'collect';

interface Staged {
  readonly href: string;
  readonly content: AtomicFile | MemoryTarget;
  format: ResultFormat;
}

/** The secondary results of one run. None appears until the whole run has succeeded. */
export class SecondaryResults {
  /** By real path; by `href` when they are collected. */
  private readonly staged = new Map<string, Staged>();
  private size = 0;

  constructor(
    private readonly call: Call,
    private readonly base: SecondaryBase,
  ) {
    if (base !== 'collect') call.loader.staged = (path) => this.fileAt(realPathOf(path))?.prepare();
  }

  open(href: string, { append, referrer }: { append: boolean; referrer: string }): SecondaryResult {
    try {
      const entry = this.stage(href, append, referrer);
      this.count(OVERHEAD_BYTES);
      return {
        write: (chunk) => {
          this.count(chunk.length);
          entry.content.write(chunk);
        },
        close: (format) => {
          entry.format = format;
          if (this.size > HELD_BYTES && entry.content instanceof AtomicFile) entry.content.prepare();
        },
      };
    } catch (error) {
      throw toXsltError(error, 'output');
    }
  }

  fileAt(realPath: string): AtomicFile | undefined {
    const content = this.staged.get(realPath)?.content;
    return content instanceof AtomicFile ? content : undefined;
  }

  get files(): AtomicFile[] {
    return [...this.staged.keys()].flatMap((key) => this.fileAt(key) ?? []);
  }

  get outputs(): SecondaryOutput[] {
    return [...this.staged.values()].map(({ href, format, content }) =>
      content instanceof AtomicFile ? { href, format, path: content.path } : { href, format, bytes: content.finish() },
    );
  }

  abort(): void {
    // Last first, since the file that made a folder can remove it only once it is empty.
    for (const file of this.files.reverse()) file.abort();
    this.call.loader.staged = undefined;
  }

  private stage(href: string, append: boolean, referrer: string): Staged {
    const file = this.base === 'collect' ? undefined : this.fileFor(href, referrer, this.base.path);
    const key = file?.target ?? href;
    const earlier = this.staged.get(key);
    if (earlier !== undefined && append) return earlier;
    this.fileAt(key)?.abort();
    if (append) file?.keepContent();
    const entry = { href, content: file ?? new MemoryTarget(), format: UNFINISHED };
    this.staged.set(key, entry);
    return entry;
  }

  private fileFor(href: string, referrer: string, base: string | undefined): AtomicFile {
    const baseUri = pathToFileURL(base ?? `.${sep}`).href;
    const uri = href === '' ? undefined : resolveHref(href.replaceAll('#', '%23'), baseUri);
    if (uri === undefined || !isLocal(uri)) {
      throw new XsltError('WRITE_FAILED', `cannot write ${JSON.stringify(href)}: it does not name a local file`);
    }
    const path = pathOf(uri);
    const { access } = this.call.settings;
    const outputFolder =
      base === undefined ? undefined : baseUri.endsWith('/') ? resolve(base) : dirname(resolve(base));
    checkWrite(access, path, { referrer, outputFolder, shown: href });
    return new AtomicFile(path, { createDirectories: access.createDirectories });
  }

  private count(bytes: number): void {
    this.size += bytes;
    if (this.size > this.call.limits.outputBytes) throw limitExceeded('outputBytes', this.call.limits);
  }
}
