import { EventEmitter } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { errorToData } from '../../library/base/errors.js';
import type { RemoteRequest } from '../../library/remote/remote-types.js';
import { INTERNAL_PROBLEM, overLimit, type Problem, refusal } from '../base/problem.js';
import { showBytes, showDuration } from '../settings/units.js';
import type { Failure } from '../work/task.js';
import type { Compilations } from './compilations.js';
import type { Entry } from './entry.js';
import {
  type Batch,
  type BatchReply,
  type Call,
  CLOSED,
  type FetchReply,
  GIVE_WAY,
  type PoolSettings,
} from './protocol.js';
import { stowed, TransferBuffer, unloaded } from './transfer.js';

/** A task that has run this long no longer holds up the others of its batch. */
const PATIENCE = 50;
/**
 * How long a task may go on after its deadline, which the engine mostly watches itself, or after its client has gone.
 * Then its thread is ended, and that thread's cache is lost.
 */
const GRACE = 200;
const TICKET_RANGE = 2 ** 30;

export interface ThreadSlotContext {
  readonly threads: Piscina<Batch, BatchReply>;
  readonly tickets: Int32Array;
  readonly settings: PoolSettings;
  readonly compilations: Compilations;
  /** Puts entries back at the head of the queue. */
  requeue(entries: Entry[]): void;
  /** The slot is free again. */
  onFree(reply: BatchReply | undefined): void;
}

export const CLIENT_GONE = refusal('UNAVAILABLE', 'the client has gone').problem;

export function outOfTime({ timeout }: Pick<PoolSettings, 'timeout'>): Problem {
  return overLimit(504, 'time', '--timeout', 'time for one transformation', showDuration(timeout));
}

/** The use of one thread: it runs a batch, answers its calls, and keeps one task from harming the others. */
export class ThreadSlot {
  /** The batch. An entry that went back to the queue leaves a hole. */
  private entries: (Entry | undefined)[] = [];
  private firstTicket = 0;
  /** How many tasks had started when the slot was last looked at, and since when that has been so. */
  private started = 0;
  private since = 0;
  private isClosed = false;
  /** When the client of the running task was first seen to be gone. */
  private abandoned: number | undefined = undefined;
  /** Set while the thread compiles a named stylesheet. */
  private endTurn: (() => void) | undefined = undefined;
  /** Undefined while it is away, and if it was lost with a thread. */
  private transferred: ArrayBuffer | undefined = undefined;
  private signal = new EventEmitter();
  private readonly waiting = new Set<MessagePort>();

  constructor(
    private readonly index: number,
    private readonly context: ThreadSlotContext,
  ) {}

  get isFree(): boolean {
    return this.entries.length === 0;
  }

  /** The size of its tasks. */
  get bytes(): number {
    return this.entries.reduce((sum, entry) => sum + (entry?.size ?? 0), 0);
  }

  run(entries: Entry[], generation: number): void {
    const { threads, tickets } = this.context;
    const firstTicket = this.firstTicket;
    this.entries = entries;
    this.started = 0;
    this.isClosed = false;
    this.abandoned = undefined;
    this.signal = new EventEmitter();
    Atomics.store(tickets, this.index, firstTicket);
    const transferred = this.transferred ?? TransferBuffer.newBuffer();
    this.transferred = undefined;
    const sources = new TransferBuffer(transferred, 'sources');
    const tasks = entries.map(({ task }) => stowed(task, sources));
    const batch = { slot: this.index, firstTicket, generation, tasks, transferred };
    threads.run(batch, { signal: this.signal, transferList: sources.transfers }).then(
      (reply) => this.finish(reply),
      (error) => this.fail(error),
    );
  }

  /** Called every few milliseconds. `isWanted` says whether tasks are waiting for a thread. */
  watch(now: number, isWanted: boolean): void {
    this.observe(now);
    if (this.started === 0) return;
    if (isWanted || this.entries.some((entry, at) => entry && at !== this.started - 1)) this.giveWay();
    if (!this.isClosed && now - this.since >= PATIENCE) this.close();
    const entry = this.isClosed ? this.entries[this.started - 1] : undefined;
    if (entry === undefined) return;
    if (entry.isAbandoned?.()) {
      this.abandoned ??= now;
      this.giveWay();
    }
    // A named stylesheet is compiled for everybody, so no request's fate ends that.
    if (this.endTurn !== undefined || entry.awaitedTurn !== undefined) return;
    const deadline = this.since + this.context.settings.timeout - entry.spent;
    const end = this.abandoned === undefined ? deadline : Math.min(deadline, Math.max(this.abandoned, this.since));
    if (now > end + GRACE) this.signal.emit('abort');
  }

  answer(call: Call): void {
    const { port } = call;
    const entry = this.entries[call.ticket - this.firstTicket];
    if (entry === undefined) port.close();
    else if (call.kind === 'fetch') void this.fetch(entry, call.request, port);
    else if (call.kind === 'begin compiling') void this.takeTurn(entry, call.stylesheet, port);
    else {
      this.leaveTurn();
      this.since = performance.now();
      port.postMessage(undefined);
    }
  }

  private async takeTurn(entry: Entry, stylesheet: string, port: MessagePort): Promise<void> {
    const { compilations } = this.context;
    this.waiting.add(port);
    for (let turn = compilations.underWay(stylesheet); turn; turn = compilations.underWay(stylesheet)) {
      entry.awaitedTurn = turn;
      await turn;
      if (!this.waiting.has(port)) return;
    }
    this.waiting.delete(port);
    entry.awaitedTurn = undefined;
    this.endTurn = compilations.begin(stylesheet);
    port.postMessage(compilations.formsOf(stylesheet));
  }

  private leaveTurn(): void {
    this.endTurn?.();
    this.endTurn = undefined;
  }

  private async fetch(entry: Entry, request: RemoteRequest, port: MessagePort): Promise<void> {
    const key = `${request.expect} ${request.url}`;
    entry.fetches ??= new Map();
    const fetched =
      entry.fetches.get(key) ??
      entry.fetch(request).then(
        (reply): FetchReply => ({ reply }),
        (error): FetchReply => ({ error: errorToData(error) }),
      );
    entry.fetches.set(key, fetched);
    this.waiting.add(port);
    const reply = await fetched;
    if (this.waiting.delete(port)) port.postMessage(reply);
  }

  private observe(now: number): void {
    const started = this.isClosed ? this.started : Atomics.load(this.context.tickets, this.index) - this.firstTicket;
    if (started !== this.started) this.since = now;
    this.started = started;
  }

  private giveWay(): void {
    for (const port of this.waiting) port.postMessage(GIVE_WAY);
    this.waiting.clear();
  }

  /** Leaves the thread to the task that is running. The finished ones run again: their answers are stuck behind it. */
  private close(): void {
    const ticket = this.firstTicket + this.started;
    if (Atomics.compareExchange(this.context.tickets, this.index, ticket, CLOSED) !== ticket) return;
    this.isClosed = true;
    const running = this.entries[this.started - 1];
    const others = this.entries.filter((entry) => entry !== running) as Entry[];
    this.entries = this.entries.map((entry) => (entry === running ? entry : undefined));
    this.context.requeue(others);
  }

  private release(): (Entry | undefined)[] {
    const { entries } = this;
    this.observe(performance.now());
    this.giveWay();
    this.leaveTurn();
    this.entries = [];
    // Tickets are never used twice, so a thread that is being ended cannot take one of the next batch.
    this.firstTicket = (this.firstTicket + entries.length + 1) % TICKET_RANGE;
    return entries;
  }

  private finish(reply: BatchReply): void {
    const entries = this.release();
    const { answers, transferred } = reply;
    this.transferred = transferred;
    answers.forEach((answer, at) => {
      const entry = entries[at];
      if (entry === undefined) return;
      if (answer === null) void (entry.awaitedTurn ? this.parkForTurn(entry) : this.park(entry, this.since));
      else entry.settle('bytes' in answer ? unloaded(answer, transferred) : answer);
    });
    this.context.requeue(entries.slice(answers.length).filter((entry) => entry !== undefined));
    this.context.onFree(reply);
  }

  /** An entry that gave way holds no thread until its documents have come. */
  private async park(entry: Entry, since: number): Promise<void> {
    const { settings } = this.context;
    let timer: NodeJS.Timeout | undefined;
    const deadline = new Promise<'late'>((resolve) => {
      timer = setTimeout(resolve, Math.max(1, since + settings.timeout - entry.spent - performance.now()), 'late');
    });
    const outcome = await Promise.race([deadline, Promise.all(entry.fetches?.values() ?? [])]);
    clearTimeout(timer);
    entry.queued = performance.now();
    entry.spent += entry.queued - since;
    if (outcome === 'late' || entry.spent > settings.timeout) entry.settle({ problem: outOfTime(settings) });
    else this.context.requeue([entry]);
  }

  private async parkForTurn(entry: Entry): Promise<void> {
    await entry.awaitedTurn;
    entry.awaitedTurn = undefined;
    entry.queued = performance.now();
    this.context.requeue([entry]);
  }

  private fail(error: NodeJS.ErrnoException): void {
    const entries = this.release();
    const culprit = entries[Math.max(0, this.started - 1)];
    culprit?.settle(this.failureOf(error));
    this.context.requeue(entries.filter((entry) => entry !== undefined && entry !== culprit) as Entry[]);
    this.context.onFree(undefined);
  }

  private failureOf(error: NodeJS.ErrnoException): Failure {
    const { settings } = this.context;
    if (error.name === 'AbortError')
      return { problem: this.abandoned === undefined ? outOfTime(settings) : CLIENT_GONE };
    if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return { problem: INTERNAL_PROBLEM, cause: error.stack };
    const amount = showBytes(settings.workerMemory);
    return { problem: overLimit(422, 'workerMemory', '--worker-memory', 'memory for one transformation', amount) };
  }
}
