import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';

type Method = (this: ServerResponse, ...values: unknown[]) => unknown;
type Methods = Record<'writeHead' | 'write' | 'end' | 'flushHeaders', Method>;

/** writeHead takes an object, a list of pairs, or names and values in turn. */
function setHeaders(response: ServerResponse, given: OutgoingHttpHeaders | unknown[]): void {
  if (!Array.isArray(given)) {
    for (const [name, value] of Object.entries(given)) if (value !== undefined) response.setHeader(name, value);
    return;
  }
  const list = (Array.isArray(given[0]) ? given.flat() : given) as string[];
  for (let at = 0; at < list.length; at += 2) response.removeHeader(list[at]);
  for (let at = 0; at < list.length; at += 2) response.appendHeader(list[at], list[at + 1]);
}

/**
 * Stands between a response and whoever writes it. When the headers are complete, `onHead` may change them, and may
 * call `hold`. A held reply gathers here, while its writer takes it for sent, until it is released or replaced.
 */
export class HeldReply {
  size = 0;
  /** Whether the writer has ended it. */
  isWhole = false;
  private state: 'open' | 'passing' | 'held' | 'replaced' = 'open';
  private chunks: Buffer[] = [];
  private wake: (() => void) | undefined = undefined;
  private onGrowth: ((bytes: number) => void) | undefined = undefined;
  private readonly inner: Methods;

  constructor(
    private readonly response: ServerResponse,
    private readonly onHead: (reply: HeldReply) => void,
  ) {
    const methods = response as unknown as Methods;
    const { writeHead, write, end, flushHeaders } = methods;
    this.inner = { writeHead, write, end, flushHeaders };
    methods.writeHead = (...values) => this.writeHead(values);
    methods.write = (...values) => (this.passes() ? write.apply(response, values) : this.write(values));
    methods.end = (...values) => (this.passes(values) ? end.apply(response, values) : this.end(values));
    methods.flushHeaders = () => this.passes() && flushHeaders.call(response);
  }

  /** False too when the visitor has gone. */
  get isHeld(): boolean {
    return this.state === 'held';
  }

  /** What has come so far. */
  get body(): Buffer {
    if (this.chunks.length !== 1) this.chunks = [Buffer.concat(this.chunks)];
    return this.chunks[0];
  }

  /** The writer is never made to wait, so `onGrowth` must release a reply that grows too large. */
  hold(onGrowth: (bytes: number) => void): void {
    const { response } = this;
    this.state = 'held';
    this.onGrowth = onGrowth;
    const pretend = (name: string, isSo: () => boolean) =>
      Object.defineProperty(response, name, {
        configurable: true,
        get: () => (this.isHeld ? isSo() : Reflect.get(Object.getPrototypeOf(response), name, response)),
      });
    pretend('headersSent', () => true);
    pretend('writableEnded', () => this.isWhole);
    response.once('close', () => this.isHeld && this.leave('replaced'));
  }

  /** Resolves when more has come, or no more will. It gives false if the writer was silent for this long. */
  more(milliseconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      if (this.isWhole || !this.isHeld) return resolve(true);
      const timer = setTimeout(resolve, milliseconds, false);
      this.wake = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  /** Sends what was held, and lets the rest through. */
  release(): void {
    if (!this.isHeld) return;
    const { response, inner, chunks } = this;
    this.leave('passing');
    inner.writeHead.call(response, response.statusCode);
    for (const chunk of chunks) if (chunk.length > 0) inner.write.call(response, chunk);
    if (this.isWhole) inner.end.call(response);
    else if (this.size === 0) inner.flushHeaders?.call(response);
  }

  /** Sends this in its place, with the headers that the response has now. */
  replace(status: number, body?: Uint8Array): void {
    if (!this.isHeld) return;
    const { response, inner } = this;
    this.leave('passing');
    if (status !== response.statusCode) response.statusMessage = '';
    response.statusCode = status;
    inner.writeHead.call(response, status);
    inner.end.call(response, body);
    this.state = 'replaced';
  }

  private leave(state: 'passing' | 'replaced'): void {
    this.state = state;
    this.chunks = [];
    this.wake?.();
  }

  /** The head goes through the response's own method, since other middleware adds its headers there. */
  private passes(ending?: unknown[]): boolean {
    const { response } = this;
    if (this.state === 'open') {
      if (ending !== undefined) this.noteLength(ending);
      response.writeHead(response.statusCode);
    }
    return this.state === 'passing';
  }

  /** Node counts a body that is given all at once, but only if nobody has written the head before. */
  private noteLength([chunk, encoding]: unknown[]): void {
    const content = typeof chunk === 'string' || chunk instanceof Uint8Array ? chunk : '';
    const length = Buffer.byteLength(content, typeof encoding === 'string' ? (encoding as BufferEncoding) : undefined);
    (this.response as { _contentLength?: number })._contentLength = length;
  }

  private writeHead(values: unknown[]): ServerResponse {
    const { response, inner } = this;
    if (this.state === 'passing') inner.writeHead.apply(response, values);
    if (this.state !== 'open') return response;
    const [status, reason, headers = reason] = values;
    response.statusCode = status as number;
    if (typeof reason === 'string') response.statusMessage = reason;
    if (typeof headers === 'object' && headers !== null) setHeaders(response, headers as OutgoingHttpHeaders);
    this.state = 'passing';
    this.onHead(this);
    if (this.state === 'passing') inner.writeHead.call(response, status);
    return response;
  }

  private write([chunk, encoding, done = encoding]: unknown[]): boolean {
    if (typeof done === 'function') process.nextTick(done);
    if (!this.isHeld || this.isWhole) return true;
    const bytes =
      typeof chunk === 'string'
        ? Buffer.from(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8')
        : Buffer.from(chunk as Uint8Array);
    this.chunks.push(bytes);
    this.size += bytes.length;
    this.onGrowth?.(bytes.length);
    this.wake?.();
    return true;
  }

  private end(values: unknown[]): ServerResponse {
    const { response } = this;
    const done = values.find((value) => typeof value === 'function');
    if (done !== undefined) response.once('finish', done as () => void);
    if (values[0] && values[0] !== done) this.write(values.filter((value) => value !== done));
    if (this.state === 'passing') this.inner.end.call(response);
    this.isWhole = true;
    this.wake?.();
    return response;
  }
}
