/** The engines of one `exec`. They are processes, because threads share a working folder and a umask. */
import { type ChildProcess, spawn } from 'node:child_process';
import { unlinkSync } from 'node:fs';
import type { Socket } from 'node:net';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../library/base/own-files.js';
import { quietly } from '../../library/base/system-error.js';
import type { EngineReport } from './control.js';
import { onLines } from './lines.js';

/**
 * Calls take turns on as many engines as there are cores, since each engine has to warm up by itself. But a call may be
 * waiting for one that is queued, through a FIFO or a server, so a queue that stands this long gets one more engine.
 */
const STALLED_MILLISECONDS = 1000;
/** Pipelines need more engines than cores. */
const MOST_IDLE = 8;

interface Engine {
  readonly process: ChildProcess;
  readonly control: Socket | undefined;
  readonly ended: Promise<void>;
  slot: number | undefined;
  /** Its requests for input, less the script's answers. The two come by different ways, so either may be heard first. */
  unanswered: number;
  temporaries: string[];
}

export class Pool {
  /** The calls that have come, and those of them that an engine has carried out. */
  readonly counts = { calls: 0, served: 0 };
  private readonly cores = availableParallelism();
  private readonly engines = new Set<Engine>();
  /** The one that worked last is last, and is taken first: it is the warmest. */
  private idle: Engine[] = [];
  private queue: number[] = [];
  private stall: NodeJS.Timeout | undefined = undefined;

  /** `onEnd` is told once for each call, when no engine will touch its slot again. */
  constructor(
    private readonly folder: string,
    private readonly onEnd: (slot: number) => void,
  ) {
    this.idle.push(this.start());
  }

  /** A script announces its slot when it starts, and again when it has read its input. */
  announce(slot: number): void {
    const engine = this.engineOf(slot);
    if (engine === undefined) {
      this.counts.calls++;
      this.queue.push(slot);
      this.dispatch();
    } else {
      engine.unanswered--;
      engine.control?.write(`${slot}\n`);
    }
  }

  /** Stops a call whose caller has gone. */
  cancel(slot: number): void {
    this.engineOf(slot)?.process.kill('SIGKILL');
    if (!this.queue.includes(slot)) return;
    this.queue = this.queue.filter((each) => each !== slot);
    this.onEnd(slot);
  }

  async close(): Promise<void> {
    this.queue = [];
    clearTimeout(this.stall);
    for (const engine of this.engines) engine.process.kill('SIGKILL');
    await Promise.all([...this.engines].map(({ ended }) => ended));
  }

  private engineOf(slot: number): Engine | undefined {
    return [...this.engines].find((engine) => engine.slot === slot);
  }

  private dispatch(extra = 0): void {
    const working = [...this.engines].filter(({ slot, unanswered }) => slot !== undefined && unanswered <= 0).length;
    const taken = this.queue.splice(0, Math.max(this.cores - working, this.idle.length, extra));
    for (const slot of taken) this.assign(this.idle.pop() ?? this.start(), slot);
    if (taken.length === 0 && this.stall !== undefined && extra === 0) return;
    clearTimeout(this.stall);
    this.stall = this.queue.length === 0 ? undefined : setTimeout(() => this.dispatch(1), STALLED_MILLISECONDS);
  }

  private assign(engine: Engine, slot: number): void {
    engine.slot = slot;
    engine.unanswered = 0;
    engine.control?.write(`${slot}\n`);
  }

  private start(): Engine {
    const entry = join(packageRoot(), 'dist', 'exec-engine.cjs');
    const child = spawn(process.execPath, [entry, this.folder], { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] });
    const control = (child.stdio?.[3] ?? undefined) as Socket | undefined;
    // Every failure, to start or to be written to, ends in `close`.
    child.on('error', () => {});
    const ended = new Promise<void>((resolve) => child.on('close', () => resolve(this.bury(engine))));
    const engine: Engine = { process: child, control, ended, slot: undefined, unanswered: 0, temporaries: [] };
    if (control !== undefined) onLines(control, (line) => this.hear(engine, JSON.parse(line)));
    this.engines.add(engine);
    return engine;
  }

  private hear(engine: Engine, report: EngineReport): void {
    if (report.kind === 'temporary') {
      engine.temporaries.push(report.path);
      return;
    }
    if (report.kind === 'waiting') engine.unanswered++;
    else {
      if (report.isServed) this.counts.served++;
      this.release(engine);
      if (this.idle.length >= Math.max(this.cores, MOST_IDLE)) this.idle.shift()?.process.kill('SIGKILL');
      if (!report.isLast && !engine.process.killed) this.idle.push(engine);
    }
    this.dispatch();
  }

  private release(engine: Engine): void {
    const { slot } = engine;
    engine.slot = undefined;
    engine.temporaries = [];
    if (slot !== undefined) this.onEnd(slot);
  }

  private bury(engine: Engine): void {
    for (const path of engine.temporaries) quietly(() => unlinkSync(path));
    this.engines.delete(engine);
    this.idle = this.idle.filter((each) => each !== engine);
    this.release(engine);
    this.dispatch();
  }
}
