import type { FastifyInstance } from 'fastify';
import { LARGE_BYTES } from '../base/buffers.js';
import { notFound, problemDocument, refusal } from '../base/problem.js';
import { takingTurns } from '../base/turns.js';
import type { JobQueue, JobStatus } from '../jobs/queue.js';
import { shareOf } from '../request/intake.js';
import { readTask } from '../request/read.js';
import { sizeOf } from '../work/task.js';
import type { Context } from './context.js';
import { sendAnswer } from './replies.js';

type ById = { Params: { id: string } };

function described({ id, state, attempts, createdAt, finishedAt, answer }: JobStatus): object {
  const error = answer && 'problem' in answer ? problemDocument(answer.problem) : undefined;
  return { id, state, attempts, createdAt, finishedAt, error };
}

export function jobRoutes(app: FastifyInstance, { jobs, settings }: Context): void {
  /** A job is copied several times on its way to Redis and back, so large ones go one by one. */
  const inTurn = takingTurns(1);

  function queue(): JobQueue {
    if (jobs === undefined)
      throw notFound(
        'there are no jobs: the service runs without --redis',
        'use /transform, or start it with --redis URL',
      );
    return jobs;
  }

  async function find(id: string, withResult = false): Promise<JobStatus> {
    const status = await queue().status(id, { withResult });
    if (status !== undefined) return status;
    throw notFound('there is no such job', 'a result is kept for as long as --job-ttl says');
  }

  app.post('/jobs', async (request, reply) => {
    const target = queue();
    const task = await readTask(request, 'transform', settings);
    const add = () => target.add(task, settings.maxJobs);
    const id = await (sizeOf(task) < LARGE_BYTES ? add() : inTurn(add));
    return reply.code(202).header('location', `${app.prefix}/jobs/${id}`).send({ id, state: 'waiting' });
  });

  app.get<ById>('/jobs/:id', async ({ params }, reply) => {
    return reply.header('cache-control', 'no-store').send(described(await find(params.id)));
  });

  app.get<ById>('/jobs/:id/result', async (request, reply) => {
    const { id } = request.params;
    const { resultSize } = await find(id);
    // Before the result is read, or many readers at once would each bring their copy in.
    shareOf(request)?.takeReply(resultSize);
    const read = () => find(id, true);
    const { answer, state } = await (resultSize < LARGE_BYTES ? read() : inTurn(read));
    if (answer !== undefined) return sendAnswer(reply, answer, settings);
    reply.header('retry-after', '1');
    throw refusal('JOB_NOT_FINISHED', `the job is still ${state}`);
  });
}
