import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { Message } from '../../engine/host.js';
import { type ErrorData, errorFromData, XsltError } from '../../library/base/errors.js';
import { isBelow } from '../../library/files/files.js';
import type { SourceFormat } from '../../library/options/types.js';
import { type Problem, Refusal } from '../base/problem.js';
import { FLAGS } from '../settings/flags.js';
import type { Answer, Input, Parameter, Result, Task, TaskOptions, Upload } from '../work/task.js';
import { JobQueue } from './queue.js';

/** How long Redis may be away before a job is given up. */
const PATIENCE = 60_000;
const LONGEST_PAUSE = 250;

export interface BatchJob {
  /** A path, `builtin:NAME` or a URL. */
  readonly stylesheet: string;
  /** A path or a URL. */
  readonly source: string;
  /** Other local files that the stylesheet is known to read. Those that do not exist are left out. */
  readonly files?: readonly string[];
  /** Those among them that are library packages. */
  readonly packages?: readonly string[];
  readonly parameters?: ReadonlyMap<string, Parameter>;
  readonly options?: TaskOptions & { from?: SourceFormat };
}

export interface BatchResult extends Result {
  readonly messages: Message[];
  readonly secondary: readonly (Result & { href: string })[];
}

const isUrl = (location: string): boolean => /^https?:/i.test(location);
/** A file travels under its whole path, so that relative references between files hold on the worker. */
const nameOf = (path: string): string => resolve(path).replaceAll('\\', '/').replace(/^\//, '');
const pathOf = (name: string): string => resolve('/', name);

function localUri(uri: string | undefined): string | undefined {
  return uri === undefined || /^[a-z]{2,}:/i.test(uri) ? uri : pathToFileURL(pathOf(uri)).href;
}

async function upload(path: string): Promise<Upload> {
  return { name: nameOf(path), bytes: await readFile(path) };
}

async function input(location: string, phase: 'source' | 'stylesheet'): Promise<Input> {
  if (isUrl(location)) return { url: location };
  return upload(location).catch(({ code, message }: NodeJS.ErrnoException) => {
    const kind = code === 'ENOENT' ? 'NOT_FOUND' : 'READ_FAILED';
    throw errorFromData({ code: kind, message: `cannot read ${location}: ${message}`, phase });
  });
}

async function readable(paths: readonly string[]): Promise<Upload[]> {
  return (await Promise.all(paths.map((path) => upload(path).catch(() => [])))).flat();
}

function toError({ code, detail, uri, templates, phase = 'transform', ...rest }: Problem): XsltError {
  const frames = templates?.map((frame) => ({ ...frame, uri: localUri(frame.uri) }));
  const data = { ...rest, code, message: detail, uri: localUri(uri), templates: frames, phase };
  return errorFromData(data as ErrorData);
}

/** Has local files transformed by the job workers, which need no access to them. */
export class JobClient {
  private constructor(private readonly queue: JobQueue) {}

  /** `onWaiting` is told when no worker is there yet. */
  static async connect(url: string, { onWaiting }: { onWaiting?(text: string): void } = {}): Promise<JobClient> {
    try {
      FLAGS.redis.read(url);
    } catch (cause) {
      throw new XsltError('INVALID_ARGUMENT', `--redis: ${(cause as Error).message}`);
    }
    const queue = await JobQueue.open(url, FLAGS.jobTtl.read(FLAGS.jobTtl.fallback));
    const fault = await queue.connection.start();
    if (fault !== undefined) {
      await queue.close();
      const reason = fault.message || (fault as NodeJS.ErrnoException).code;
      throw new XsltError('INVALID_ARGUMENT', `--redis: cannot connect to ${new URL(url).host}: ${reason}`);
    }
    const workers = await queue.countWorkers().catch(() => undefined);
    if (workers === 0) onWaiting?.('waiting for a worker: start one with xsltkit worker --redis URL');
    return new JobClient(queue);
  }

  /** A file that the run asks for below the folder of the stylesheet or the source is sent, and the job run again. */
  async transform({
    stylesheet,
    source,
    files = [],
    packages,
    parameters = new Map(),
    options = {},
  }: BatchJob): Promise<BatchResult> {
    const { from, ...rest } = options;
    const isBundled = stylesheet.startsWith('builtin:');
    const folders = [source, ...(isBundled ? [] : [stylesheet])]
      .filter((each) => !isUrl(each))
      .map((each) => dirname(resolve(each)));
    const sent = await readable(isBundled ? [] : files.filter((path) => resolve(path) !== resolve(stylesheet)));
    const task: Task = {
      action: 'transform',
      source: await input(source, 'source'),
      stylesheet: isBundled ? { named: stylesheet } : await input(stylesheet, 'stylesheet'),
      parameters: [...parameters],
      files: sent,
      packages: packages?.map(nameOf),
      options: rest,
      from,
    };
    for (;;) {
      const answer = await this.run(task);
      const unsent = answer.missing?.filter((name) => !sent.some((file) => file.name === name)) ?? [];
      const more = await readable(unsent.map(pathOf).filter((path) => isBelow(path, folders)));
      if (more.some(({ name }) => unsent.includes(name))) sent.push(...more);
      else if ('problem' in answer) throw toError(answer.problem);
      else {
        const messages = (answer.messages ?? []).map((message) => ({ ...message, uri: localUri(message.uri) }));
        return { bytes: answer.bytes, format: answer.format, messages, secondary: answer.secondary ?? [] };
      }
    }
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  /** A job that Redis has forgotten, after a restart without its append-only file, is added again. */
  private async run(task: Task): Promise<Answer> {
    for (;;) {
      const id = randomUUID();
      await this.patiently(() => this.queue.add(task, Number.POSITIVE_INFINITY, id));
      const answer = await this.answerTo(id);
      await this.queue.remove(id).catch(() => {});
      if (answer !== undefined) return answer;
    }
  }

  private async answerTo(id: string): Promise<Answer | undefined> {
    for (let pause = 5; ; pause *= 1.5) {
      const status = await this.patiently(() => this.queue.status(id, { withResult: true }));
      if (status === undefined || status.answer !== undefined) return status?.answer;
      await sleep(Math.min(pause, LONGEST_PAUSE));
    }
  }

  private async patiently<T>(work: () => Promise<T>): Promise<T> {
    for (const start = Date.now(); ; await sleep(LONGEST_PAUSE)) {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (Date.now() - start > PATIENCE) throw errorFromData({ code: 'TRANSFORM_FAILED', message: error.message });
      }
    }
  }
}
