import { randomUUID } from 'node:crypto';
import { Queue } from 'bullmq';
import { overLimit, Refusal, refusal } from '../base/problem.js';
import { Connection, FAIL_FAST, isOutOfMemory, KEY_PREFIX, type Log } from '../redis/connection.js';
import type { Answer, Task } from '../work/task.js';
import { decodeAnswer, encodeTask, QUEUE_NAME, type Stored } from './format.js';
import { type JobRecord, readRecord } from './records.js';
import { ATTEMPTS, FIRST_PAUSE } from './retry.js';

const JOB_ID = /^[0-9a-f-]{36}$/;

/** BullMQ fails a job itself only when worker after worker was lost with it. */
const LOST: Answer = { problem: { status: 500, code: 'INTERNAL', detail: 'every worker that took the job was lost' } };

export interface JobStatus extends Omit<JobRecord, 'result'> {
  readonly id: string;
  /** Of a job that failed; of one that completed, if it was asked for. */
  readonly answer?: Answer;
}

/** The side of the job queue that adds jobs and reads them. While Redis is away, every method throws a 503. */
export class JobQueue {
  private readonly queue: Queue<Stored, Stored>;

  private constructor(
    readonly connection: Connection,
    private readonly ttl: number,
  ) {
    this.queue = new Queue(QUEUE_NAME, {
      connection: connection.redis,
      prefix: KEY_PREFIX,
      streams: { events: { maxLen: 10 } },
      skipWaitingForReady: true,
      skipVersionCheck: true,
    });
    this.queue.on('error', () => {});
  }

  /** Resolves whether or not Redis is there, unless it is one that can never be used. */
  static async open(url: string, ttl: number, log?: Log): Promise<JobQueue> {
    const connection = new Connection(url, { ...FAIL_FAST, socketTimeout: 10_000 }, 'jobs', log);
    await connection.start();
    return new JobQueue(connection, ttl);
  }

  /** Adding the same id again adds nothing, so a call that failed can be repeated. */
  add(task: Task, maxJobs: number, id: string = randomUUID()): Promise<string> {
    return this.reach(async () => {
      if (Number.isFinite(maxJobs) && (await this.queue.count()) >= maxJobs) {
        throw new Refusal(overLimit(503, 'maxJobs', '--max-jobs', 'number of waiting jobs', `${maxJobs}`));
      }
      // The job carries its TTL here. A worker keeps BullMQ from acting on it, and seals the job: see records.ts.
      const keep = { age: Math.ceil(this.ttl / 1000) };
      await this.queue.add('transform', encodeTask(task), {
        jobId: id,
        attempts: ATTEMPTS,
        backoff: { type: 'exponential', delay: FIRST_PAUSE },
        removeOnComplete: keep,
        removeOnFail: keep,
      });
      return id;
    });
  }

  status(id: string, { withResult = false } = {}): Promise<JobStatus | undefined> {
    return this.reach(async () => {
      const record = JOB_ID.test(id) ? await readRecord(this.connection.redis, id, withResult) : undefined;
      if (record === undefined) return undefined;
      const { result, ...status } = record;
      if (result !== undefined) return { id, ...status, answer: decodeAnswer(result) };
      return { id, ...status, answer: status.state === 'failed' ? LOST : undefined };
    });
  }

  async remove(id: string): Promise<void> {
    await this.reach(() => this.queue.remove(id));
  }

  countWorkers(): Promise<number> {
    return this.reach(() => this.queue.getWorkersCount());
  }

  async close(): Promise<void> {
    await this.queue.close().catch(() => {});
    this.connection.close();
  }

  private async reach<T>(work: () => Promise<T>): Promise<T> {
    if (!this.connection.isConnected) throw refusal('UNAVAILABLE', 'Redis, which holds the jobs, cannot be reached');
    try {
      return await work();
    } catch (error) {
      if (error instanceof Refusal) throw error;
      this.connection.report(error as Error);
      const reason = isOutOfMemory(error as Error) ? 'is out of memory' : 'did not answer';
      throw refusal('UNAVAILABLE', `Redis, which holds the jobs, ${reason}`);
    }
  }
}
