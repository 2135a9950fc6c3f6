import { open } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { Message, XsltError } from '../../engine/host.js';
import type { SplitRecord } from '../../engine/records.js';
import { RecordSplitter } from '../../engine/records.js';
import { toXsltError } from '../base/errors.js';
import { complete, type Steps } from '../base/steps.js';
import { readFailure } from '../files/files.js';
import { unpacking } from '../files/gzip.js';
import type { RecordOptions, SplitInput } from '../options/host-types.js';
import { Settings } from '../options/settings.js';
import type { Call } from '../sources/call.js';
import { baseOf, localPath } from '../sources/source-forms.js';

export const CHUNK_BYTES = 128 * 1024;
const MOST_REMEMBERED_WARNINGS = 10_000;

/** Each chunk is only lent. */
async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  const fail = (cause: unknown) => Promise.reject(readFailure(cause, path));
  const file = await open(path).catch(fail);
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES).catch(fail);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

/** A stylesheet's warning tends to hold for every record, and is passed on for the first alone. */
export function withoutRepeatedWarnings(settings: Settings): Settings {
  const { onMessage: deliver } = settings.options;
  if (deliver === undefined) return settings;
  const seen = new Set<string>();
  const onMessage = (message: Message): void => {
    if (message.kind === 'warning') {
      const key = `${message.uri} ${message.line} ${message.column} ${message.text}`;
      if (seen.has(key)) return;
      if (seen.size < MOST_REMEMBERED_WARNINGS) seen.add(key);
    }
    deliver(message);
  };
  return new Settings({ ...settings.options, onMessage }, settings);
}

export interface RecordConsumer {
  /** If it throws, it must leave nothing of the record in its output. */
  take(record: SplitRecord): Steps<void>;
  /** All that has come so far has been taken. A reader of the output should not wait for input that is slow to come. */
  pause(): void;
}

/** A fault of the caller's, which every record would meet. */
const isCallersFault = ({ phase }: XsltError): boolean => phase === 'stylesheet';

/** Hands the records of one input to a consumer, in order. */
export class RecordReader {
  /** Those that failed included. */
  count = 0;
  /** The input's file, if it is one. */
  readonly path: string | undefined;

  constructor(
    private readonly input: SplitInput,
    private readonly options: RecordOptions,
    private readonly call: Call,
  ) {
    this.path = 'file' in input ? localPath(input.file, 'file') : undefined;
  }

  async read(consumer: RecordConsumer): Promise<void> {
    const { input, options, call, path = '' } = this;
    const uri = 'file' in input ? pathToFileURL(path).href : baseOf(input.baseURI, false);
    const cutting = { keepsAncestors: options.ancestors, isTolerant: options.onFailure !== undefined };
    const origin = { uri, charset: call.settings.options.sourceEncoding };
    const splitter = new RecordSplitter(options.path, origin, call, cutting);
    for await (const chunk of unpacking('file' in input ? chunksOf(path) : input.chunks, uri)) {
      splitter.write(chunk);
      await complete(this.drain(splitter, consumer));
    }
    splitter.end();
    await complete(this.drain(splitter, consumer));
    if (this.count > 0) return;
    const text = `no element matches ${options.path}`;
    call.report({ kind: 'warning', text, uri: uri || undefined, cause: { code: 'TRANSFORM_FAILED' } });
  }

  private *drain(splitter: RecordSplitter, consumer: RecordConsumer): Steps<void> {
    const { call } = this;
    const next = () => splitter.next();
    for (;;) {
      call.phase = 'source';
      const record = yield* call.attempt(next);
      if (record === undefined) break;
      this.count++;
      try {
        yield* consumer.take(record);
      } catch (error) {
        this.fail(toXsltError(error, call.phase), record);
      }
    }
    if (this.count > 0) consumer.pause();
  }

  private fail(error: XsltError, record: SplitRecord): void {
    if (isCallersFault(error) || error.code === 'WRITE_FAILED') throw error;
    const { uri, line, column } = record.place();
    error.message = `record ${this.count}, at line ${line}: ${error.message}`;
    if (error.line === undefined) Object.assign(error, { uri, line, column });
    if (this.options.onFailure === undefined) throw error;
    this.options.onFailure(error);
    this.call.forgetFailure();
  }
}
