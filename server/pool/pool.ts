import { join } from 'node:path';
import { Piscina } from 'piscina';
import { packageRoot } from '../../library/base/own-files.js';
import type { Fetcher } from '../../library/remote/remote-types.js';
import { overLimit, type Problem, refusal } from '../base/problem.js';
import { showDuration } from '../settings/units.js';
import { type Answer, sizeOf, type Task } from '../work/task.js';
import { Compilations } from './compilations.js';
import { CompiledIndex } from './compiled-index.js';
import type { Entry } from './entry.js';
import type { Batch, BatchReply, PoolSettings, ThreadData, ThreadMessage } from './protocol.js';
import { CLIENT_GONE, ThreadSlot, type ThreadSlotContext } from './thread-slot.js';

const BATCH_TASKS = 32;
const BATCH_BYTES = 512 * 1024;
const WATCH_MILLISECONDS = 10;
/** Templates nest on the JavaScript stack. Only the part that is used takes memory. */
const STACK_MEGABYTES = 256;
const STOPPING = refusal('UNAVAILABLE', 'the service is stopping').problem;

function startThreads(settings: PoolSettings, tickets: Int32Array): Piscina<Batch, BatchReply> {
  const { stylesheets, allowRemote, clientEngines, stylesheetTtl, limits, workers, workerMemory } = settings;
  const workerData: ThreadData = {
    settings: { stylesheets, allowRemote, clientEngines, stylesheetTtl, limits },
    cacheDir: settings.cacheDir,
    makesCalls: settings.makesCalls,
    tickets,
  };
  return new Piscina({
    filename: join(packageRoot(), 'dist', 'service-worker.js'),
    minThreads: workers,
    maxThreads: workers,
    recordTiming: false,
    // A thread would inherit this flag of `node -e`, and refuse to load a file.
    execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
    resourceLimits: { maxOldGenerationSizeMb: Math.ceil(workerMemory / 2 ** 20), stackSizeMb: STACK_MEGABYTES },
    workerData,
  });
}

/** Runs tasks on worker threads, behind a bounded queue. */
export class Pool {
  /** The tasks that are accepted and not answered. */
  accepted = 0;
  private queue: Entry[] = [];
  private readonly threads: Piscina<Batch, BatchReply>;
  private readonly slots: ThreadSlot[];
  private readonly compiled: CompiledIndex;
  private readonly compilations = new Compilations();
  private generation = 0;
  private isClosed = false;
  private isScheduled = false;
  private watch: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: PoolSettings,
    private readonly fetch: Fetcher,
    onError: (error: Error) => void,
  ) {
    const tickets = new Int32Array(new SharedArrayBuffer(4 * settings.workers));
    this.threads = startThreads(settings, tickets);
    this.compiled = new CompiledIndex(settings.stylesheetTtl);
    const context: ThreadSlotContext = {
      threads: this.threads,
      tickets,
      settings,
      compilations: this.compilations,
      requeue: (entries) => {
        if (entries.length === 0) return;
        this.queue = entries.concat(this.queue);
        this.schedule();
      },
      onFree: (reply) => {
        if (reply?.compiled) this.compiled.note(reply.compiled, this.threadIds);
        this.dispatch();
      },
    };
    this.slots = Array.from({ length: settings.workers }, (_, index) => new ThreadSlot(index, context));
    this.threads.on('message', (message: ThreadMessage) => {
      if (message.kind === 'save') this.compilations.save(message.stylesheet, message.key, message.bytes);
      else this.slots[message.slot]?.answer(message);
    });
    this.threads.on('error', onError);
  }

  get busy(): number {
    return this.slots.filter((slot) => !slot.isFree).length;
  }

  /** Why a task would not be accepted now. */
  refusal(): Problem | undefined {
    const { workers, maxQueue } = this.settings;
    if (this.accepted < workers + maxQueue) return undefined;
    return overLimit(503, 'maxQueue', '--max-queue', 'number of waiting requests', `${maxQueue}`);
  }

  /** It never rejects. */
  run(task: Task, isAbandoned?: () => boolean, fetch = this.fetch): Promise<Answer> {
    const size = sizeOf(task);
    const problem = this.refusal();
    if (problem !== undefined) return Promise.resolve({ problem });
    this.accepted++;
    return new Promise((resolve) => {
      const settle = (answer: Answer) => {
        this.accepted--;
        resolve(answer);
      };
      this.queue.push({
        task,
        size,
        isAbandoned,
        fetch,
        settle,
        queued: performance.now(),
        spent: 0,
        fetches: undefined,
        awaitedTurn: undefined,
      });
      this.schedule();
    });
  }

  /** Resolves when a thread has loaded its code, and rejects if it cannot. */
  async ready(): Promise<void> {
    await this.threads.run({ slot: 0, firstTicket: 0, generation: 0, tasks: [], transferred: new ArrayBuffer(0) });
  }

  listCompiled(): ReturnType<CompiledIndex['list']> {
    return this.compiled.list(this.threadIds);
  }

  /** Each thread drops its compiled stylesheets before its next task. Returns how many there were. */
  clearCompiled(): number {
    const { length } = this.listCompiled();
    this.generation++;
    this.compiled.clear();
    this.compilations.clear();
    return length;
  }

  /** Ends the threads at once: wait for the answers first. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.dispatch();
    await this.threads.destroy();
  }

  private get threadIds(): number[] {
    return this.threads.threads.map(({ threadId }) => threadId);
  }

  /** The requests that arrive in one turn of the event loop leave together. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    if (this.isClosed) for (const entry of this.queue.splice(0)) entry.settle({ problem: STOPPING });
    const free = this.slots.filter((slot) => slot.isFree);
    const share = Math.min(this.settings.makesCalls ? 1 : BATCH_TASKS, Math.ceil(this.queue.length / free.length));
    for (const slot of free) {
      const entries = this.take(share);
      if (entries.length === 0) return;
      slot.run(entries, this.generation);
      this.watch ??= setInterval(() => this.look(), WATCH_MILLISECONDS);
    }
  }

  /**
   * A running task takes several times its size in memory. So large ones run together only up to half of
   * --max-queue-size. The rest wait in order, and small tasks pass them.
   */
  private take(count: number): Entry[] {
    const entries: Entry[] = [];
    let bytes = 0;
    let at = 0;
    while (entries.length < count && at < this.queue.length) {
      const entry = this.queue[at];
      if (entries.length > 0 && bytes + entry.size > BATCH_BYTES) break;
      const isAbandoned = entry.isAbandoned?.();
      if (!isAbandoned && entry.size > BATCH_BYTES && (at > 0 || !this.hasRoomFor(entry))) {
        at++;
        continue;
      }
      if (at === 0) this.queue.shift();
      else this.queue.splice(at, 1);
      if (isAbandoned) {
        entry.settle({ problem: CLIENT_GONE });
        continue;
      }
      bytes += entry.size;
      entries.push(entry);
    }
    return entries;
  }

  private hasRoomFor({ size }: Entry): boolean {
    const running = this.slots.reduce((sum, slot) => sum + (slot.bytes > BATCH_BYTES ? slot.bytes : 0), 0);
    return running === 0 || running + size <= this.settings.maxQueueSize / 2;
  }

  private look(): void {
    const now = performance.now();
    const busy = this.slots.filter((slot) => !slot.isFree);
    for (const slot of busy) slot.watch(now, this.queue.length > 0);
    this.expire(now);
    if (busy.length > 0) return;
    clearInterval(this.watch);
    this.watch = undefined;
  }

  /** Waiting is not the request's fault, so it ends in a 503 and takes nothing from the time to run. */
  private expire(now: number): void {
    const { maxWait } = this.settings;
    const isLate = (entry: Entry) => now - entry.queued > maxWait;
    if (!this.queue.some(isLate)) return;
    const problem = overLimit(503, 'maxWait', '--max-wait', 'wait for a thread', showDuration(maxWait));
    for (const entry of this.queue) if (isLate(entry)) entry.settle({ problem });
    this.queue = this.queue.filter((entry) => !isLate(entry));
  }
}
