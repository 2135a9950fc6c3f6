import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Case, numbers, seeded, stylesheet, TEXT_OUTPUT } from '../service/cases.js';
import { type Started, startService, startWorker } from '../service/processes.js';
import { RedisPair } from './failover.js';

export interface ChaosSettings {
  jobs: number;
  seed: number;
  /** Of a job, in milliseconds. */
  lease: number;
  log?(text: string): void;
}

export interface ChaosOutcome {
  accepted: number;
  /** Submissions that got a 503 and were repeated. */
  refused: number;
  right: number;
  /** Jobs that were started more than once. */
  repeated: number;
  wrong: string[];
}

/** For a job to end once the faults are over. */
const PATIENCE = 120_000;
const SUBMITTERS = 8;

/** Its cost grows with the square of the list, so that a worker always has jobs in hand. */
const SLOW_SUM = stylesheet(
  `${TEXT_OUTPUT}<xsl:param name="id"/><xsl:template match="/"><xsl:value-of
    select="concat($id, ':', sum(//n[not(contains(concat(.., .), 'x'))]))"/></xsl:template>`,
);

function caseOf(id: number, random: (bound: number) => number): Case {
  const { source, sum } = numbers(random, 1200);
  if (random(20) === 0) return { kind: 'bad', body: { source: source.slice(1), stylesheet: SLOW_SUM }, status: 422 };
  return { kind: 'good', body: { source, stylesheet: SLOW_SUM, params: { id } }, status: 200, result: `${id}:${sum}` };
}

/** Repeats a request for as long as it is told to come back. */
async function insist(url: string, body?: object, onRefusal?: () => void): Promise<Response> {
  const init = body && { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  for (const end = Date.now() + PATIENCE; ; await sleep(100)) {
    const response = await fetch(url, init);
    if (![409, 503].includes(response.status) || Date.now() > end) return response;
    await response.body?.cancel();
    onRefusal?.();
  }
}

export async function chaos({ jobs, seed, lease, log }: ChaosSettings): Promise<ChaosOutcome> {
  const folder = mkdtempSync(join(tmpdir(), 'xsltkit-chaos-'));
  const redis = await RedisPair.start(folder);
  const outcome: ChaosOutcome = { accepted: 0, refused: 0, right: 0, repeated: 0, wrong: [] };
  const random = seeded(seed);
  const cases = Array.from({ length: jobs }, (_, id) => caseOf(id, random));
  const accepted: [string, Case][] = [];
  const processes: Started[] = [];
  const kept = async <T extends Started>(starting: Promise<T>): Promise<T> => {
    const started = await starting;
    processes.push(started);
    return started;
  };

  try {
    const flags = ['--redis', redis.url, '--workers', '1'];
    const worker = () => kept(startWorker([...flags, '--job-lease', `${lease}ms`]));
    const [service, victim] = await Promise.all([kept(startService(flags)), worker(), worker()]);
    const waiting = cases.entries();
    // However slowly a fault is dealt, there are submissions left for the next.
    let allowed = 0;

    const submit = async () => {
      for (const [index, each] of waiting) {
        while (index >= allowed) await sleep(2);
        const response = await insist(`${service.url}/jobs`, each.body, () => outcome.refused++);
        const { id, detail } = await response.json();
        if (response.status === 202) outcome.accepted = accepted.push([id, each]);
        else outcome.wrong.push(`not accepted: ${response.status} ${detail}`);
      }
    };
    const reached = async (share: number) => {
      allowed = jobs * (share + 0.25);
      while (accepted.length + outcome.wrong.length < jobs * share) await sleep(2);
    };
    const disturb = async () => {
      await reached(0.25);
      await redis.failOver();
      log?.(`Redis became a replica after ${accepted.length} submissions.`);
      await sleep(500);
      redis.redirect();
      log?.('Its address leads to the new primary.');
      await reached(0.5);
      await victim.stop('SIGKILL');
      log?.(`Killed a worker after ${accepted.length} submissions.`);
      await reached(0.75);
      await redis.killPrimary();
      log?.(`Killed Redis after ${accepted.length} submissions.`);
      await sleep(500);
      await redis.restartPrimary();
      log?.('Redis has restarted from its append-only file.');
    };
    await Promise.all([disturb(), ...Array.from({ length: SUBMITTERS }, submit)]);

    for (const [id, { status, result }] of accepted) {
      const response = await insist(`${service.url}/jobs/${id}/result`);
      const text = await response.text();
      if (response.status === status && (result === undefined || text === result)) outcome.right++;
      else if (outcome.wrong.push(`${id}: ${response.status} ${text.slice(0, 300)}`) >= 3) break;
      if ((await (await insist(`${service.url}/jobs/${id}`)).json()).attempts > 1) outcome.repeated++;
    }
    return outcome;
  } finally {
    await Promise.all(processes.map((started) => started.stop('SIGKILL')));
    await redis.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
