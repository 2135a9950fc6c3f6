import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';
import { pino } from 'pino';
import { connect, KEY_PREFIX, type Log } from '../redis/connection.js';
import { type Runner, startRunner } from '../runner.js';
import type { Settings } from '../settings/settings.js';
import { stopSignal } from '../signals.js';
import { decodeTask, encodeAnswer, QUEUE_NAME, type Stored, unknownFormat } from './format.js';

/** A job that was lost with this many workers is taken to be what ends them. */
const MAXIMUM_LOSSES = 5;

class TryAgain extends Error {}

async function perform(job: Job<Stored, Stored>, { pool }: Runner, log: Log): Promise<Stored> {
  const started = performance.now();
  const task = decodeTask(job.data);
  const answer = task === undefined ? unknownFormat(job.data) : await pool.run(task);
  const { problem, cause } = 'problem' in answer ? answer : { problem: undefined, cause: undefined };
  const milliseconds = Math.round(performance.now() - started);
  const details = { jobId: job.id, status: problem?.status ?? 200, code: problem?.code, milliseconds, cause };
  log[cause === undefined ? 'info' : 'error'](details, 'job');
  const mayPass = problem?.status === 502 || problem?.status === 503;
  if (mayPass && problem.limit !== 'inputBytes' && job.attemptsMade + 1 < (job.opts.attempts ?? 1)) {
    throw new TryAgain(problem.detail);
  }
  return encodeAnswer(answer);
}

/** Runs jobs until a signal comes, and resolves when those in hand have ended. */
export async function work(settings: Settings & { redis: string }): Promise<void> {
  const { workers, jobLease, timeout } = settings;
  const stopped = stopSignal();
  const log = pino({ level: settings.logLevel });
  // BullMQ's concurrency bounds the tasks here, so the pool need refuse none.
  const unbounded = { maxQueue: Number.POSITIVE_INFINITY, maxQueueSize: Number.POSITIVE_INFINITY };
  const runner = await startRunner({ ...settings, ...unbounded, maxWait: Number.POSITIVE_INFINITY }, log);
  const connection = connect(settings.redis, { maxRetriesPerRequest: null });
  const worker = new Worker<Stored, Stored>(QUEUE_NAME, (job) => perform(job, runner, log), {
    connection,
    prefix: KEY_PREFIX,
    // One job travels to or from Redis while another has the thread.
    concurrency: 2 * workers,
    lockDuration: jobLease,
    stalledInterval: Math.ceil(jobLease / 2),
    maxStalledCount: MAXIMUM_LOSSES,
    runRetryDelay: 1000,
  });
  worker.on('error', (error) => log.debug({ reason: error.message }, 'the queue failed'));
  worker.on('stalled', (jobId) => log.warn({ jobId }, 'a job of a lost worker is queued again'));
  worker.once('ready', () => log.info({ threads: workers }, 'waiting for jobs'));
  log.info({ signal: await stopped }, 'draining');
  // Without Redis no job can be handed in. Its lease runs out, and another worker takes it.
  const patience = connection.status === 'ready' ? 2 * timeout + 5000 : 0;
  await Promise.race([worker.close(patience === 0).catch(() => {}), sleep(patience + 500, undefined, { ref: false })]);
  connection.disconnect();
  await runner.close();
  log.info('stopped');
}
