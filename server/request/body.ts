import type { Readable } from 'node:stream';
import { DECODERS, readExpanded } from '../../library/base/expand.js';
import { free } from '../base/buffers.js';
import { badRequest, overLimit, Refusal, refusal } from '../base/problem.js';
import { takingTurns } from '../base/turns.js';
import type { Settings } from '../settings/settings.js';
import { showBytes, showDuration } from '../settings/units.js';
import type { Share } from './budget.js';
import { quoted } from './fields.js';

/** What must arrive within each --client-timeout. If any byte would do, a trickle could last for ever. */
const PROGRESS_BYTES = 16 * 1024;
const GROWTH = 4;
const EMPTY = Buffer.alloc(0);

/** A decoder has buffers of its own that no budget counts, so few are at work at a time. */
const inTurn = takingTurns(2);

function tooLarge(maxBody: number): Refusal {
  return new Refusal(overLimit(413, 'maxBody', '--max-body', "size of a request's body", showBytes(maxBody)));
}

function tooSlow(clientTimeout: number): Refusal {
  const what = `time to send ${showBytes(PROGRESS_BYTES)} of a request's body`;
  return new Refusal(overLimit(408, 'clientTimeout', '--client-timeout', what, showDuration(clientTimeout)));
}

/** Chunks in one buffer, since a client chooses how small they are and each would cost more than it holds. */
class Collector {
  size = 0;
  private buffer: Buffer = EMPTY;
  /** False while the buffer is the stream's first chunk. */
  private isOwn = false;

  constructor(private readonly expected: number) {}

  add(chunk: Buffer): void {
    const size = this.size + chunk.length;
    if (this.size === 0) this.buffer = chunk;
    else {
      if (size > this.buffer.length)
        this.moveTo(size > this.expected ? 2 * size : Math.min(GROWTH * size, this.expected));
      chunk.copy(this.buffer, this.size);
    }
    this.size = size;
  }

  /** It has no slack, which would be copied to a thread along with it. */
  finish(): Buffer {
    if (this.size < this.buffer.length) this.moveTo(this.size);
    return this.buffer;
  }

  discard(): void {
    if (this.isOwn) free(this.buffer);
  }

  private moveTo(capacity: number): void {
    const buffer = Buffer.allocUnsafe(capacity);
    this.buffer.copy(buffer, 0, 0, this.size);
    this.discard();
    this.buffer = buffer;
    this.isOwn = true;
  }
}

/** Reads a body, and takes room for it as it arrives. After a refusal, what still comes is dropped. */
export function receive(
  stream: Readable,
  declaredLength: number | undefined,
  share: Share,
  { maxBody, clientTimeout }: Pick<Settings, 'maxBody' | 'clientTimeout'>,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if ((declaredLength ?? 0) > maxBody) throw tooLarge(maxBody);
    share.expect(declaredLength ?? 0);
    const body = new Collector(declaredLength ?? maxBody);
    const timer = setTimeout(() => end(tooSlow(clientTimeout)), clientTimeout);
    let milestone = PROGRESS_BYTES;

    function onData(data: Buffer | string): void {
      const chunk = typeof data === 'string' ? Buffer.from(data) : data;
      try {
        if (body.size + chunk.length > maxBody) throw tooLarge(maxBody);
        share.take(chunk.length);
        body.add(chunk);
      } catch (error) {
        end(error);
        return;
      }
      if (body.size < milestone) return;
      milestone = body.size + PROGRESS_BYTES;
      timer.refresh();
    }

    function onError({ message }: Error): void {
      end(badRequest(`the body did not arrive whole: ${message}`));
    }

    function end(error?: unknown): void {
      clearTimeout(timer);
      stream.off('data', onData).off('end', end).off('error', onError);
      if (error === undefined) resolve(body.finish());
      else {
        body.discard();
        share.release();
        reject(error);
      }
    }

    stream.on('data', onData).on('end', end).on('error', onError).resume();
  });
}

/** Undoes a Content-Encoding, and takes room for the content as it grows. It stops at either limit. */
export async function expanded(body: Buffer, coding: string, share: Share, maxBody: number): Promise<Buffer> {
  const name = coding.trim().toLowerCase();
  if (name === 'identity' || name === '') return body;
  const decoder = DECODERS.get(name);
  if (decoder === undefined) {
    throw refusal('UNSUPPORTED_MEDIA_TYPE', `the Content-Encoding ${quoted(coding)} is not gzip, deflate or br`);
  }
  return inTurn(async () => {
    try {
      const content = await readExpanded([body], decoder, maxBody, (bytes) => share.take(bytes));
      if (content === undefined) throw tooLarge(maxBody);
      return content;
    } catch (error) {
      share.release();
      throw error instanceof Refusal ? error : badRequest(`the body is not valid ${name}: ${(error as Error).message}`);
    }
  });
}
