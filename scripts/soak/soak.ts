import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { request } from 'undici';
import { type Case, seeded } from '../service/cases.js';
import { startService } from '../service/processes.js';
import { filling, stall } from '../service/readers.js';
import { looping, mixed, oneOfMany } from './mix.js';

export interface SoakSettings {
  /** It lasts at least this long, and for at least `requests` of them. */
  seconds: number;
  requests?: number;
  seed: number;
  clients: number;
  /** The service's deadline, in milliseconds. */
  timeout: number;
  /** Its --client-timeout, in milliseconds. */
  clientTimeout: number;
  /** Between one looping request's answer and the next, in milliseconds. */
  pause: number;
  /** Sends a sound request again if it missed the deadline, as it may on a busy machine. */
  repeatsLate?: boolean;
  onSample?(megabytes: number, requests: number): void;
}

export interface SoakOutcome {
  /** By kind and status, such as `good 200`. */
  counts: Record<string, number>;
  wrong: string[];
  /** The service's resident memory, at even intervals. */
  megabytes: number[];
  exitCode: number | null;
}

const SAMPLES = 60;
/** Together they ask for more than --max-queue-size. */
const STALLED_READERS = 8;
const STALLED_MEGABYTES = 20;

async function residentMegabytes(url: string): Promise<number> {
  const metrics = await (await request(`${url}/metrics`)).body.text();
  return Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)?.[1]) / 2 ** 20;
}

export async function soak(settings: SoakSettings): Promise<SoakOutcome> {
  const { seconds, requests = 0, seed, clients, timeout, clientTimeout, pause, repeatsLate, onSample } = settings;
  const server = createServer(({ url = '' }, response) => response.end(`<n>${url.slice(1)}</n>`)).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const flags = ['--workers', '2', '--timeout', `${timeout}ms`, '--allow-remote', origin, '--cache-ttl', '2s'];
  const limits = ['--fetch-timeout', '5m', '--max-queue-size', '128MB', '--client-timeout', `${clientTimeout}ms`];
  const service = await startService([...flags, ...limits]);
  const outcome: SoakOutcome = { counts: {}, wrong: [], megabytes: [], exitCode: null };
  const random = seeded(seed);
  const end = Date.now() + seconds * 1000;
  let sent = 0;
  const goesOn = (): boolean => sent < requests || Date.now() < end;

  async function send(each: Case): Promise<void> {
    const { kind, body, status, result } = each;
    const headers = { 'content-type': 'application/json' };
    const [got, text] = await request(`${service.url}/transform`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
    })
      .then(async (response) => [response.statusCode, await response.body.text()] as const)
      .catch((error) => [0, String(error)] as const);
    if (repeatsLate && got === 504 && status !== 504) return send(each);
    note(kind, got, got === status && (result === undefined || text === result), text);
  }

  function note(kind: string, status: number, isRight: boolean, text: string): void {
    outcome.counts[`${kind} ${status}`] = (outcome.counts[`${kind} ${status}`] ?? 0) + 1;
    if (isRight || status === 503 || outcome.wrong.length >= 20) return;
    outcome.wrong.push(`${kind}: ${status} ${text.slice(0, 300)}`);
  }

  /** It must have been dropped by the time that it reads. */
  async function stalledReader(): Promise<void> {
    do {
      const { status, finish } = await stall(`${service.url}/transform`, filling(STALLED_MEGABYTES));
      await sleep(status === 200 ? 2 * clientTimeout : clientTimeout);
      const isCut = (await finish()) < STALLED_MEGABYTES * 2 ** 20;
      if (!repeatsLate || status !== 504) note('stalled', status, status === 200 && isCut, 'and was not dropped');
    } while (goesOn());
  }

  async function clientOfMany(): Promise<void> {
    for (let turn = 0; turn < 2 || goesOn(); turn++) await send(oneOfMany(turn, random)).then(() => sleep(pause / 40));
  }

  async function client(): Promise<void> {
    while (goesOn()) await send(mixed(sent++, random, origin));
  }

  async function loopingClient(): Promise<void> {
    for (let turn = 0; turn < 2 || goesOn(); turn++) await send(looping(turn)).then(() => sleep(pause));
  }

  async function sampler(): Promise<void> {
    while (Date.now() < end) {
      await sleep((seconds * 1000) / SAMPLES);
      outcome.megabytes.push(await residentMegabytes(service.url));
      onSample?.(outcome.megabytes.at(-1) as number, sent);
    }
  }

  try {
    const stalled = Array.from({ length: STALLED_READERS }, stalledReader);
    await Promise.all([
      sampler(),
      loopingClient(),
      clientOfMany(),
      ...stalled,
      ...Array.from({ length: clients }, client),
    ]);
  } finally {
    outcome.exitCode = await service.stop();
    server.close();
  }
  return outcome;
}
