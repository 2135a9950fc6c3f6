import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmdirSync,
  type Stats,
  statSync,
  unlinkSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { XsltError } from '../../engine/host.js';
import type { ByteSink } from '../../engine/run.js';
import { quietly, systemCode, systemReason } from '../base/system-error.js';
import { client } from './client.js';
import { writeAll } from './descriptors.js';
import { realPathOf } from './files.js';
import { removeAbandoned, temporaryPath } from './temporary-files.js';

/** A result stays in memory up to this size, so that a run that is killed seldom leaves a temporary file. */
const HELD_BYTES = 4 * 1024 * 1024;

/** Reopening these would truncate a file that the shell opened to append to, and fails for a socket. */
function inheritedDescriptor(path: string): number | undefined {
  const [, name, number] = /^\/(?:dev\/(stdout|stderr)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(path) ?? [];
  return name ? (name === 'stdout' ? 1 : 2) : number ? Number(number) : undefined;
}

/**
 * A file that appears whole on `commit`, or not at all. It keeps the mode of the file that it replaces, and is
 * written through symbolic links. A device or a pipe cannot be replaced, and is written to directly.
 */
export class AtomicFile implements ByteSink {
  /** With symbolic links followed. */
  readonly target: string;
  private readonly existing: Stats | undefined;
  private readonly inherited: number | undefined;
  private readonly createDirectories: boolean;
  private held: Uint8Array[] = [];
  private size = 0;
  private descriptor: number | undefined = undefined;
  private temporary: string | undefined = undefined;
  /** The outermost folder that was made for it. */
  private madeFolder: string | undefined = undefined;

  constructor(
    readonly path: string,
    { createDirectories = true }: { createDirectories?: boolean } = {},
  ) {
    client?.beforeWriting(path);
    this.createDirectories = createDirectories;
    this.inherited = inheritedDescriptor(path);
    this.existing = this.guarded(() => statSync(path, { throwIfNoEntry: false }));
    this.target = this.isStream ? path : realPathOf(path);
    if (this.existing?.isDirectory() || path.endsWith('/')) {
      throw new XsltError('WRITE_FAILED', `cannot write ${path}: it is a folder`);
    }
    if (this.existing && !this.isStream) this.guarded(() => accessSync(path, constants.W_OK));
  }

  /** Whether written bytes reach a reader at once, and cannot be taken back. */
  get isStream(): boolean {
    return this.inherited !== undefined || this.existing?.isFile() === false;
  }

  write(chunk: Uint8Array): void {
    this.size += chunk.length;
    if (this.size <= HELD_BYTES && !this.isStream) {
      this.held.push(Buffer.from(chunk));
      return;
    }
    if (this.temporary === undefined && !this.isStream) removeAbandoned(dirname(this.target));
    this.guarded(() => writeAll(this.flush(), chunk));
  }

  /** Starts with what the file holds now. */
  keepContent(): void {
    if (this.existing && !this.isStream) this.write(this.guarded(() => readFileSync(this.target)));
  }

  /** Does everything that needs room on the disk, and returns where the content lies. More may be written after. */
  prepare(): string {
    this.guarded(() => {
      if (this.held.length > 0 || this.temporary === undefined) this.flush();
      if (!this.isStream) this.close();
    });
    return this.temporary ?? this.target;
  }

  commit(): void {
    const prepared = this.prepare();
    this.guarded(() => (this.isStream ? this.close() : renameSync(prepared, this.target)));
    this.temporary = this.madeFolder = undefined;
  }

  /** Does nothing after `commit`. */
  abort(): void {
    const { temporary, madeFolder } = this;
    this.temporary = this.madeFolder = undefined;
    this.held = [];
    quietly(() => this.close());
    if (temporary !== undefined) quietly(() => unlinkSync(temporary));
    if (madeFolder === undefined) return;
    quietly(() => {
      for (let folder = dirname(this.target); folder.length >= madeFolder.length; folder = dirname(folder)) {
        rmdirSync(folder);
      }
    });
  }

  private flush(): number {
    this.descriptor ??= this.inherited ?? this.open();
    const { held } = this;
    this.held = [];
    for (const chunk of held) writeAll(this.descriptor, chunk);
    return this.descriptor;
  }

  private open(): number {
    if (this.isStream) return openSync(this.path, 'w');
    if (this.temporary !== undefined) return openSync(this.temporary, 'a');
    const temporary = temporaryPath(dirname(this.target));
    const descriptor = this.create(temporary);
    this.temporary = temporary;
    const { existing } = this;
    if (existing !== undefined) {
      quietly(() => fchownSync(descriptor, existing.uid, existing.gid));
      quietly(() => fchmodSync(descriptor, existing.mode & 0o777));
    }
    return descriptor;
  }

  private create(temporary: string): number {
    // A parallel run that fails may remove the folder between the two steps.
    for (let attempt = 0; ; attempt++) {
      try {
        return openSync(temporary, 'wx', this.existing ? 0o600 : 0o666);
      } catch (error) {
        if (systemCode(error) !== 'ENOENT' || attempt === 3) throw error;
      }
      if (!this.createDirectories) {
        throw new XsltError('ACCESS_DENIED', `cannot write ${this.path}: creating its folder is turned off`);
      }
      this.madeFolder = mkdirSync(dirname(temporary), { recursive: true });
    }
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined && descriptor !== this.inherited) closeSync(descriptor);
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (cause) {
      this.abort();
      const error =
        cause instanceof XsltError
          ? cause
          : new XsltError('WRITE_FAILED', `cannot write ${this.path}: ${systemReason(cause)}`, { cause });
      error.phase = 'output';
      throw error;
    }
  }
}

/** Replaces no file until all of them lie on the disk, so that running out of room changes none. */
export function commitTogether(files: readonly AtomicFile[]): void {
  for (const file of files) file.prepare();
  for (const file of files) file.commit();
}
