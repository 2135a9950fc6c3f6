import { XsltError } from '../../engine/host.js';
import type { ByteSink } from '../../engine/run.js';
import { toXsltError } from '../base/errors.js';
import { systemReason } from '../base/system-error.js';
import { AtomicFile } from '../files/atomic-file.js';
import { GzipSink } from '../files/gzip-sink.js';
import type { HostOptions, OutputOptions } from '../options/host-types.js';
import type { Settings } from '../options/settings.js';
import { localPath } from '../sources/source-forms.js';

export const NO_BYTES: Uint8Array = Buffer.alloc(0);
const TAIL_BYTES = 64;

/** Takes the bytes of a principal result, from a run that may start again. */
export interface Target extends ByteSink {
  readonly byteCount: number;
  /** The run starts again, and will write everything anew. */
  restart(): void;
  /** The run has succeeded. Returns the bytes, if they went nowhere else. */
  finish(): Uint8Array;
}

export class MemoryTarget implements Target {
  byteCount = 0;
  private first: Uint8Array = NO_BYTES;
  private chunks: Uint8Array[] | undefined = undefined;

  write(chunk: Uint8Array): void {
    const copy = Buffer.allocUnsafe(chunk.length);
    copy.set(chunk);
    if (this.byteCount === 0) this.first = copy;
    else if (this.chunks === undefined) this.chunks = [this.first, copy];
    else this.chunks.push(copy);
    this.byteCount += chunk.length;
  }

  restart(): void {
    this.byteCount = 0;
    this.first = NO_BYTES;
    this.chunks = undefined;
  }

  finish(): Uint8Array {
    return this.chunks === undefined ? this.first : Buffer.concat(this.chunks, this.byteCount);
  }
}

function diverged(): XsltError {
  return new XsltError(
    'TRANSFORM_FAILED',
    'the transformation started again after fetching a URL, and differs from the output that was already sent',
    { hint: 'write the result to a file, or call document() before anything that is random or reads the clock' },
  );
}

/** What has been sent cannot be taken back, so a run that starts again skips it. */
export class StreamTarget implements Target {
  byteCount = 0;
  private sent = 0;
  /** The last bytes that were sent. A run that has them in another place has not repeated itself. */
  private tail: Uint8Array = NO_BYTES;

  constructor(private readonly sink: ByteSink) {}

  write(chunk: Uint8Array): void {
    const repeated = Math.min(chunk.length, this.sent - this.byteCount);
    const tailStart = this.sent - this.tail.length - this.byteCount;
    for (let at = Math.max(0, tailStart); at < repeated; at++) {
      if (chunk[at] !== this.tail[at - tailStart]) throw diverged();
    }
    this.byteCount += chunk.length;
    if (repeated === chunk.length) return;
    this.sent = this.byteCount;
    this.tail = Buffer.from(chunk.subarray(-TAIL_BYTES));
    try {
      this.sink.write(repeated === 0 ? chunk : chunk.subarray(repeated));
    } catch (cause) {
      const message = `cannot write the result: ${systemReason(cause)}`;
      const error = cause instanceof XsltError ? cause : new XsltError('WRITE_FAILED', message, { cause });
      error.phase ??= 'output';
      throw error;
    }
  }

  restart(): void {
    this.byteCount = 0;
  }

  finish(): Uint8Array {
    if (this.byteCount < this.sent) throw diverged();
    return NO_BYTES;
  }
}

export class FileTarget implements Target {
  byteCount = 0;
  file: AtomicFile;
  /** For a device or a pipe. */
  private readonly stream: StreamTarget | undefined;
  private gzip: GzipSink | undefined;

  constructor(
    readonly path: string,
    private readonly createDirectories: boolean | undefined,
    compresses = false,
  ) {
    this.file = new AtomicFile(path, { createDirectories });
    this.gzip = compresses ? new GzipSink(this.file) : undefined;
    this.stream = this.file.isStream ? new StreamTarget(this.gzip ?? this.file) : undefined;
  }

  write(chunk: Uint8Array): void {
    (this.stream ?? this.gzip ?? this.file).write(chunk);
    this.byteCount += chunk.length;
  }

  restart(): void {
    this.byteCount = 0;
    this.stream?.restart();
    if (this.stream !== undefined) return;
    this.file.abort();
    this.file = new AtomicFile(this.path, { createDirectories: this.createDirectories });
    this.gzip &&= new GzipSink(this.file);
  }

  /** The file is committed by the caller, together with the secondary results. */
  finish(): Uint8Array {
    this.stream?.finish();
    this.gzip?.finish();
    return NO_BYTES;
  }
}

/** xsltproc writes plain bytes whatever the name, and builds that use it compress them afterwards. */
export const isCompressed = (path: string, { compat }: Pick<HostOptions, 'compat'>): boolean =>
  compat !== 'libxslt' && /\.gz$/i.test(path);

/** `name` is how a message calls the argument. */
export function fileTarget(file: string | URL, name: string, { access, options }: Settings): FileTarget {
  try {
    const path = localPath(file, name);
    return new FileTarget(path, access.createDirectories, isCompressed(path, options));
  } catch (error) {
    throw toXsltError(error, 'output');
  }
}

export function targetFor({ sink, file }: OutputOptions, settings: Settings): Target {
  if (file !== undefined) return fileTarget(file, 'the output', settings);
  return sink === undefined ? new MemoryTarget() : new StreamTarget(sink);
}
