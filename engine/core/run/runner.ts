import { now, TIMED_OUT, withTimeout } from '#platform';
import { limitExceeded } from '../../base/limits.js';
import { ResourcePending } from '../../base/resource.js';
import type { ResultFormat } from '../../output/output.js';
import type { InterruptedJob } from '../machine/habits.js';
import type { Job } from '../machine/job.js';
import { Machine } from '../machine/machine.js';
import type { Program } from '../machine/program.js';
import { lendBuffers, type MachineKeeper, noteIdle, returnBuffers } from './idle-memory.js';
import { transform } from './transform.js';

/** A machine whose weight has grown past this many bytes is not used again. */
const HEAVIEST = 16 * 1024 * 1024;
/** Nor is one that has grown this much beyond twice what its first run needed. */
const SLACK = 1024 * 1024;

/** A watchdog is a thread, and costs as much as several small runs. Under a supervisor, quick stylesheets go without. */
const QUICK_MILLISECONDS = 50;

/** Runs jobs on a program, and keeps a machine between them. */
export class Runner implements MachineKeeper {
  private idle: Machine | undefined = undefined;
  private interruptions: WeakMap<Job, InterruptedJob> | undefined = undefined;
  /** Undefined until a new machine has run. */
  private mostWeight: number | undefined = undefined;
  private wasQuick = false;

  constructor(private readonly program: Program) {}

  /** Throws an `XsltError`, or `ResourcePending`. */
  run(job: Job): ResultFormat {
    const { program } = this;
    const { limits, isSupervised } = job.environment;
    const machine = this.interruptions?.get(job)?.machine ?? this.takeMachine();
    let intact = true;
    let isWaiting = false;
    const start = isSupervised ? now() : 0;
    machine.begin(job);
    try {
      if (limits.time === Number.POSITIVE_INFINITY || (isSupervised && this.wasQuick)) return transform(machine, job);
      return withTimeout(() => transform(machine, job), job.timeLeft ?? limits.time);
    } catch (error) {
      isWaiting = error instanceof ResourcePending;
      if (error === TIMED_OUT) machine.trace(error, machine.reached);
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

  dropMachine(): void {
    this.idle = undefined;
  }

  private takeMachine(): Machine {
    if (this.idle === undefined) this.mostWeight = undefined;
    const machine = this.idle ?? new Machine(this.program);
    this.idle = undefined;
    noteIdle(this, 0);
    lendBuffers(machine.tree);
    return machine;
  }

  private release(machine: Machine): void {
    const { weight } = machine;
    returnBuffers(machine.tree);
    this.mostWeight ??= Math.min(HEAVIEST, 2 * weight + SLACK);
    if (weight < this.mostWeight) {
      this.idle = machine;
      noteIdle(this, weight);
    }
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
