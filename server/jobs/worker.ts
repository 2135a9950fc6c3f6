import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';
import { pino } from 'pino';
import { stopSignal } from '../base/signals.js';
import { Connection, KEY_PREFIX, type Log } from '../redis/connection.js';
import { type Runner, startRunner } from '../runner/runner.js';
import type { Settings } from '../settings/settings.js';
import { decodeTask, encodeAnswer, QUEUE_NAME, type Stored, unknownFormat } from './format.js';
import { sealEnded } from './records.js';
import { pauseBeforeRetry } from './retry.js';

/** A job that was lost with this many workers is taken to be what ends them. */
const MAXIMUM_LOSSES = 5;

/** Longer than BullMQ ever waits in one command for a job. A Redis that is silent for longer has gone. */
const LONGEST_SILENCE = 30_000;
const PAUSE_AFTER_REFUSAL = 1000;

class TryAgain extends Error {}

/** BullMQ would ask a Redis that refuses writes for the next job again and again, without a pause. */
class PatientWorker extends Worker<Stored, Stored> {
  protected override async moveToActive(token: string, name?: string): Promise<Job<Stored, Stored>> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await sleep(PAUSE_AFTER_REFUSAL);
      throw error;
    }
  }

  /** `close` never gets as far as its timers if Redis goes away meanwhile, and they would keep the process alive. */
  async stopTimers(): Promise<void> {
    (this as unknown as { stalledCheckStopper?(): void }).stalledCheckStopper?.();
    await this.lockManager.close();
  }
}

async function perform(job: Job<Stored, Stored>, { pool }: Runner, log: Log): Promise<Stored> {
  const started = performance.now();
  const task = decodeTask(job.data);
  const answer = task === undefined ? unknownFormat(job.data) : await pool.run(task);
  const { problem, cause } = 'problem' in answer ? answer : { problem: undefined, cause: undefined };
  const milliseconds = Math.round(performance.now() - started);
  const details = { jobId: job.id, status: problem?.status ?? 200, code: problem?.code, milliseconds, cause };
  log[cause === undefined ? 'info' : 'error'](details, 'job');
  const delay = problem && pauseBeforeRetry(problem, job.attemptsMade + 1);
  if (delay === undefined || job.attemptsMade + 1 >= (job.opts.attempts ?? 1)) return encodeAnswer(answer);
  job.opts.backoff = { type: 'fixed', delay };
  throw new TryAgain(problem?.detail);
}

/** Runs jobs until a signal comes, and resolves when those in hand have ended. */
export async function work(settings: Settings & { redis: string }): Promise<void> {
  const { workers, jobLease, timeout } = settings;
  const stopped = stopSignal();
  const log = pino({ level: settings.logLevel });
  // BullMQ's concurrency bounds the tasks here, so the pool need refuse none.
  const unbounded = { maxQueue: Number.POSITIVE_INFINITY, maxQueueSize: Number.POSITIVE_INFINITY };
  const runner = await startRunner({ ...settings, ...unbounded, maxWait: Number.POSITIVE_INFINITY }, log);
  const waiting = { maxRetriesPerRequest: null, socketTimeout: LONGEST_SILENCE };
  const connection = new Connection(settings.redis, waiting, 'jobs', log);
  const worker = new PatientWorker(QUEUE_NAME, (job) => perform(job, runner, log), {
    connection: connection.redis,
    prefix: KEY_PREFIX,
    // One job travels to or from Redis while another has the thread.
    concurrency: 2 * workers,
    lockDuration: jobLease,
    stalledInterval: Math.ceil(jobLease / 2),
    maxStalledCount: MAXIMUM_LOSSES,
    runRetryDelay: 1000,
  });
  const seal = () => connection.isConnected && sealEnded(connection.redis).catch((error) => connection.report(error));
  // For the jobs of a worker that was lost between ending and sealing them, or is of an earlier release.
  const sealing = setInterval(seal, jobLease);
  worker.on('active', ({ opts }) => Object.assign(opts, { removeOnComplete: false, removeOnFail: false }));
  worker.on('completed', seal).on('failed', seal).on('ready', seal);
  worker.on('error', (error) => connection.report(error));
  worker.on('stalled', (jobId) => log.warn({ jobId }, 'a job of a lost worker is queued again'));
  worker.once('ready', () => log.info({ threads: workers }, 'waiting for jobs'));
  log.info({ signal: await stopped }, 'draining');
  // Without Redis no job can be handed in. Its lease runs out, and another worker takes it.
  const patience = connection.isConnected ? 2 * timeout + 5000 : 0;
  await Promise.race([worker.close(patience === 0).catch(() => {}), sleep(patience + 500, undefined, { ref: false })]);
  clearInterval(sealing);
  await worker.stopTimers();
  connection.close();
  await runner.close();
  log.info('stopped');
}
