import { now, TIMED_OUT, withTimeout } from '#platform';
import { limitExceeded } from '../../base/limits.js';
import { ResourcePending } from '../../base/resource.js';
import type { ResultFormat } from '../../output/output.js';
import type { InterruptedJob } from '../machine/habits.js';
import type { Job } from '../machine/job.js';
import { Machine } from '../machine/machine.js';
import type { Program } from '../machine/program.js';
import { transform } from './transform.js';

/** A machine whose name table has grown past this many bytes is not used again. */
const HEAVIEST_NAMES = 16 * 1024 * 1024;
/** Nor is one whose table has grown this much beyond twice what its first run needed: a cache holds many machines. */
const NAMES_SLACK = 1024 * 1024;

/** A watchdog is a thread, and costs as much as several small runs. Under a supervisor, quick stylesheets go without. */
const QUICK_MILLISECONDS = 50;

/** Runs jobs on a program, and keeps a machine between them. */
export class Runner {
  private idle: Machine | undefined = undefined;
  private interruptions: WeakMap<Job, InterruptedJob> | undefined = undefined;
  /** Undefined until a new machine has run. */
  private mostNames: number | undefined = undefined;
  private wasQuick = false;

  constructor(
    private readonly program: Program,
    private readonly profile = false,
  ) {}

  /** Throws an `XsltError`, or `ResourcePending`. */
  run(job: Job): ResultFormat {
    const { program, profile } = this;
    const { limits, isSupervised } = job.environment;
    const machine = this.interruptions?.get(job)?.machine ?? this.takeMachine();
    let intact = true;
    let isWaiting = false;
    const start = isSupervised ? now() : 0;
    machine.begin(job);
    try {
      if (limits.time === Number.POSITIVE_INFINITY || (isSupervised && this.wasQuick))
        return transform(machine, job, profile);
      return withTimeout(() => transform(machine, job, profile), limits.time);
    } catch (error) {
      isWaiting = error instanceof ResourcePending;
      // The time limit and a full stack stop code at any point, so the machine may be left half changed.
      const replacement = error === TIMED_OUT ? limitExceeded('time', limits) : machine.exhaustion(error);
      intact = replacement === undefined;
      throw machine.errorTrace.explain(error, replacement ?? error, program);
    } finally {
      if (isSupervised) this.wasQuick = intact && now() - start < QUICK_MILLISECONDS;
      if (isWaiting) this.interrupt(job, machine);
      else {
        this.interruptions?.delete(job);
        machine.kept = undefined;
        machine.end();
        if (intact) this.release(machine);
      }
    }
  }

  private takeMachine(): Machine {
    const { idle } = this;
    this.idle = undefined;
    if (idle === undefined) this.mostNames = undefined;
    return idle ?? new Machine(this.program);
  }

  private release(machine: Machine): void {
    const { weight } = machine.tree.names;
    this.mostNames ??= Math.min(HEAVIEST_NAMES, 2 * weight + NAMES_SLACK);
    if (weight < this.mostNames) this.idle = machine;
    this.program.afterRun?.();
  }

  /** The job has stopped for a URL, and will be run again. */
  private interrupt(job: Job, machine: Machine): void {
    const { limits } = job.environment;
    this.interruptions ??= new WeakMap();
    const interruption = this.interruptions.get(job) ?? machine.habits.interrupt?.(machine);
    this.interruptions.delete(job);
    machine.end();
    if (interruption === undefined) return;
    try {
      if (limits.time === Number.POSITIVE_INFINITY) interruption.lookAhead(job);
      else withTimeout(() => interruption.lookAhead(job), limits.time);
      this.interruptions.set(job, interruption);
    } catch (error) {
      if (error === TIMED_OUT) throw limitExceeded('time', limits);
      if (machine.exhaustion(error) === undefined) throw error;
    }
  }
}
