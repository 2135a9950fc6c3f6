import { randomUUID } from 'node:crypto';
import { type Job, Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { overLimit, Refusal, refusal } from '../problem.js';
import { connect, FAIL_FAST, firstAttempt, KEY_PREFIX } from '../redis/connection.js';
import type { Answer, Task } from '../work/task.js';
import { decodeAnswer, encodeTask, QUEUE_NAME, type Stored } from './format.js';

/** For a job whose origin failed. A fault in a document is an answer, and BullMQ sees a success. */
const ATTEMPTS = 3;
const JOB_ID = /^[0-9a-f-]{36}$/;

export interface JobStatus {
  readonly id: string;
  readonly state: 'waiting' | 'active' | 'completed' | 'failed';
  readonly attempts: number;
  readonly createdAt: string;
  readonly finishedAt?: string;
  /** Once it has ended. */
  readonly answer?: Answer;
}

/** BullMQ fails a job itself only when worker after worker was lost with it. */
function answerOf(job: Job<Stored, Stored>): Answer {
  if (job.returnvalue) return decodeAnswer(job.returnvalue);
  return { problem: { status: 500, code: 'INTERNAL', detail: 'every worker that took the job was lost' } };
}

/** That of the service which accepted the job, so that every replica gives the same answer. */
function ttlOf({ opts }: Job): number {
  return 1000 * ((opts.removeOnComplete as { age?: number } | undefined)?.age ?? Number.POSITIVE_INFINITY);
}

/** The side of the job queue that adds jobs and reads them. While Redis is away, every method throws a 503. */
export class JobQueue {
  private readonly queue: Queue<Stored, Stored>;

  private constructor(
    private readonly redis: Redis,
    private readonly ttl: number,
  ) {
    this.queue = new Queue(QUEUE_NAME, {
      connection: redis,
      prefix: KEY_PREFIX,
      // The events hold a copy of each result, and nothing here reads them.
      streams: { events: { maxLen: 10 } },
      skipWaitingForReady: true,
      skipVersionCheck: true,
    });
    this.queue.on('error', () => {});
  }

  /** Resolves whether or not Redis is there. */
  static async open(url: string, ttl: number): Promise<JobQueue> {
    const redis = connect(url, { ...FAIL_FAST, socketTimeout: 10_000 });
    await firstAttempt(redis);
    return new JobQueue(redis, ttl);
  }

  get isUp(): boolean {
    return this.redis.status === 'ready';
  }

  /** Adding the same id again adds nothing, so a call that failed can be repeated. */
  add(task: Task, maxJobs: number, id: string = randomUUID()): Promise<string> {
    return this.reach(async () => {
      if (Number.isFinite(maxJobs) && (await this.queue.count()) >= maxJobs) {
        throw new Refusal(overLimit(503, 'maxJobs', '--max-jobs', 'number of waiting jobs', `${maxJobs}`));
      }
      const keep = { age: Math.ceil(this.ttl / 1000) };
      await this.queue.add('transform', encodeTask(task), {
        jobId: id,
        attempts: ATTEMPTS,
        backoff: { type: 'exponential', delay: 1000 },
        removeOnComplete: keep,
        removeOnFail: keep,
      });
      return id;
    });
  }

  /** Whether the job has ended or is gone. Unlike `status`, it does not fetch the job's documents. */
  hasEnded(id: string): Promise<boolean> {
    return this.reach(async () => ['completed', 'failed', 'unknown'].includes(await this.queue.getJobState(id)));
  }

  status(id: string): Promise<JobStatus | undefined> {
    return this.reach(async () => {
      if (!JOB_ID.test(id)) return undefined;
      const phase = await this.queue.getJobState(id);
      const job = await this.queue.getJob(id);
      if (job === undefined) return undefined;
      const { finishedOn, attemptsStarted: attempts } = job;
      const known = { id, attempts, createdAt: new Date(job.timestamp).toISOString() };
      if (!finishedOn) return { ...known, state: phase === 'active' ? 'active' : 'waiting' };
      if (Date.now() - finishedOn > ttlOf(job)) return undefined;
      const answer = answerOf(job);
      const state = 'problem' in answer ? 'failed' : 'completed';
      return { ...known, state, finishedAt: new Date(finishedOn).toISOString(), answer };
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
    this.redis.disconnect();
  }

  private async reach<T>(work: () => Promise<T>): Promise<T> {
    if (!this.isUp) throw refusal('UNAVAILABLE', 'Redis, which holds the jobs, cannot be reached');
    try {
      return await work();
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const reason = /\bOOM\b/.test((error as Error).message) ? 'is out of memory' : 'did not answer';
      throw refusal('UNAVAILABLE', `Redis, which holds the jobs, ${reason}`);
    }
  }
}
