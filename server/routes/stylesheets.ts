import type { FastifyInstance } from 'fastify';
import { Refusal } from '../base/problem.js';
import { toggleOf } from '../request/fields.js';
import { NamedStylesheets } from '../work/named.js';
import type { Context } from './context.js';

export function stylesheetRoutes(app: FastifyInstance, { pool, settings }: Context): void {
  const named = new NamedStylesheets(settings.stylesheets);

  /** One that cannot be read, or that the native engine refuses, is listed with its error. */
  async function describe(name: string): Promise<object> {
    const answer = await pool.run({ action: 'describe', stylesheet: { named: name } });
    if (!('problem' in answer)) return JSON.parse(new TextDecoder().decode(answer.bytes));
    if (answer.problem.status === 503) throw new Refusal(answer.problem);
    return { error: answer.problem };
  }

  app.get<{ Querystring: { subfolders?: string } }>('/stylesheets', async ({ query }) => {
    const stylesheets: object[] = [];
    for (const each of named.list(toggleOf('subfolders', query.subfolders ?? false)))
      stylesheets.push({ ...each, ...(await describe(each.name)) });
    return { stylesheets };
  });
}
