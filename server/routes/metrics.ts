import type { FastifyReply } from 'fastify';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Runner } from '../runner/runner.js';
import type { Answer } from '../work/task.js';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

let processRegistry: Registry | undefined;

/** The collectors of the process cannot be stopped, so there is one set however many services are mounted. */
function ofProcess(): Registry {
  if (processRegistry === undefined) {
    processRegistry = new Registry();
    collectDefaultMetrics({ register: processRegistry });
  }
  return processRegistry;
}

/** No label takes its value from a client, so their number is bounded. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly requests = this.counter('requests', 'Requests that were answered', 'route', 'status');
  private readonly problems = this.counter('problems', 'Transformations that failed', 'code');
  private readonly compilations = this.counter('stylesheet_cache', 'Uses of a stylesheet', 'status');
  private readonly fetches = this.counter('remote_cache', 'Uses of a remote document', 'status');
  private readonly durations = new Histogram({
    name: 'xsltkit_request_duration_seconds',
    help: 'The time from a request to the end of its answer',
    labelNames: ['route'],
    buckets: SECONDS,
    registers: [this.registry],
  });

  constructor({ pool, replicas }: Runner) {
    this.gauge('tasks', 'Tasks that are running or waiting for a thread', () => pool.accepted);
    this.gauge('busy_threads', 'Threads that are at work', () => pool.busy);
    if (replicas !== undefined) this.gauge('redis_up', 'Whether Redis takes writes', () => Number(replicas.isUp));
  }

  countReply({ request, statusCode, elapsedTime }: FastifyReply): void {
    const route = request.routeOptions.url ?? '';
    this.requests.inc({ route, status: statusCode });
    this.durations.observe({ route }, elapsedTime / 1000);
  }

  countAnswer(answer: Answer): void {
    if ('problem' in answer) return void this.problems.inc({ code: answer.problem.code });
    if (answer.cached !== undefined) this.compilations.inc({ status: answer.cached ? 'hit' : 'miss' });
    for (const { status } of answer.remote ?? []) this.fetches.inc({ status });
  }

  async send(reply: FastifyReply): Promise<FastifyReply> {
    const text = await Registry.merge([this.registry, ofProcess()]).metrics();
    return reply.type(this.registry.contentType).send(text);
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `xsltkit_${name}_total`, help, labelNames, registers: [this.registry] });
  }

  private gauge(name: string, help: string, read: () => number): void {
    const collect = () => gauge.set(read());
    const gauge: Gauge = new Gauge({ name: `xsltkit_${name}`, help, registers: [this.registry], collect });
  }
}
