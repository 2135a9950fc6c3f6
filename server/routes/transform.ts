import type { FastifyInstance, FastifyReply, FastifyRequest, onRequestHookHandler } from 'fastify';
import { Refusal } from '../base/problem.js';
import { readTask } from '../request/read.js';
import type { Context } from './context.js';
import { sendAnswer } from './replies.js';

/** The routes that take a document or a stylesheet and answer with what a thread makes of it. */
export function transformRoutes(app: FastifyInstance, { pool, settings, metrics }: Context): void {
  /** A full queue is reported before the body is read. */
  const onRequest: onRequestHookHandler = (_request, _reply, done) => {
    const problem = pool.refusal();
    done(problem && new Refusal(problem));
  };

  for (const action of ['transform', 'query', 'convert', 'check', 'validate'] as const) {
    const handler = async (request: FastifyRequest, reply: FastifyReply) => {
      const answer = await pool.run(await readTask(request, action, settings), () => request.socket.destroyed);
      metrics.countAnswer(answer);
      return sendAnswer(reply, answer, settings);
    };
    app.post(`/${action}`, { onRequest }, handler);
    if (action !== 'check') app.get(`/${action}`, handler);
  }
}
