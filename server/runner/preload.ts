import { XsltError } from '../../library/base/errors.js';
import type { Pool } from '../pool/pool.js';
import type { Log } from '../redis/connection.js';
import type { Settings } from '../settings/settings.js';
import { NamedStylesheets } from '../work/named.js';
import type { Failure, Task } from '../work/task.js';

/** Tasks that are queued together on an idle pool go to a thread each. */
async function loadEverywhere(name: string, pool: Pool, threads: number): Promise<Failure | undefined> {
  const task: Task = { action: 'preload', stylesheet: { named: name } };
  const first = await pool.run(task);
  if ('problem' in first) return first;
  await Promise.all(Array.from({ length: threads }, () => pool.run(task)));
  return undefined;
}

/** A stylesheet that was asked for by name must compile. A whole folder may hold modules that do not on their own. */
export async function preload(
  pool: Pool,
  { preload: wanted, stylesheets, workers }: Settings,
  log: Log,
): Promise<void> {
  if (!wanted) return;
  const inFolder = () => new NamedStylesheets(stylesheets).list().filter(({ bundled }) => !bundled);
  for (const name of wanted === true ? inFolder().map((each) => each.name) : wanted) {
    const start = performance.now();
    const failure = await loadEverywhere(name, pool, workers);
    if (failure === undefined) {
      log.info({ stylesheet: name, milliseconds: Math.round(performance.now() - start) }, 'preloaded');
      continue;
    }
    const { detail, uri, line } = failure.problem;
    const reason = line === undefined ? detail : `${uri}:${line}: ${detail}`;
    if (wanted !== true) throw new XsltError('INVALID_ARGUMENT', `--preload ${name}: ${reason}`);
    log.warn({ stylesheet: name, reason, cause: failure.cause }, 'a stylesheet does not compile');
  }
}
