import type { FastifyError, FastifyInstance } from 'fastify';
import { badRequest, INTERNAL_PROBLEM, notFound, type Problem, Refusal, refusal } from '../base/problem.js';
import { sendProblem } from './replies.js';

function problemOf(error: FastifyError): Problem | undefined {
  if (error instanceof Refusal) return error.problem;
  const { statusCode: status = 500, message } = error;
  if (status === 415) return refusal('UNSUPPORTED_MEDIA_TYPE', 'the Content-Type is not a media type').problem;
  if (status === 401) return refusal('UNAUTHORIZED', message).problem;
  if (status === 403) return { status, code: 'ACCESS_DENIED', detail: message };
  return status >= 400 && status < 500 ? { ...badRequest(message).problem, status } : undefined;
}

/** Whatever a route or a hook throws is answered as problem+json. */
export function answerErrors(app: FastifyInstance): void {
  app.setErrorHandler((error: FastifyError, request, reply) => {
    const problem = problemOf(error);
    if (problem === undefined) request.log.error({ err: error }, 'a request failed in xsltkit');
    return sendProblem(reply, problem ?? INTERNAL_PROBLEM);
  });
}

/** Only for a server of our own: an application that mounts the plugin keeps its own handler. */
export function answerUnknownRoutes(app: FastifyInstance): void {
  app.setNotFoundHandler((request, reply) => {
    const url = request.url.split('?', 1)[0];
    const allowed = ['GET', 'POST', 'DELETE'].filter((method) => app.findRoute({ method, url }) !== null).join(', ');
    if (allowed === '') {
      return sendProblem(reply, notFound('there is no such route', '/openapi.json lists the routes').problem);
    }
    return sendProblem(reply.header('allow', allowed), refusal('METHOD_NOT_ALLOWED', `use ${allowed}`).problem);
  });
}
