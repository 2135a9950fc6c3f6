import { now, TIMED_OUT, withTimeout } from '#platform';
import { limitExceeded } from '../limits.js';
import type { OutputSettings, ResultFormat } from '../output/output.js';
import { Machine } from '../runtime/machine.js';
import type { Program } from '../runtime/program.js';
import { transform } from '../runtime/transform.js';
import type { Backend, CompiledStylesheet, Job } from './backend.js';
import { missingSource } from './start.js';
import { openProgram } from './stored/open.js';

export { checkStylesheet } from '../xslt/read.js';

/** A machine whose name table has grown past this many bytes is not used again. */
const HEAVIEST_NAMES = 16 * 1024 * 1024;
/** Nor is one whose table has grown this much beyond twice what its first run needed: a cache holds many machines. */
const NAMES_SLACK = 1024 * 1024;

/** A watchdog is a thread, and costs as much as several small runs. Under a supervisor, quick stylesheets go without. */
const QUICK_MILLISECONDS = 50;

class NativeStylesheet implements CompiledStylesheet {
  readonly engine = 'native';
  readonly output: OutputSettings;
  readonly parameters: CompiledStylesheet['parameters'];
  private idle: Machine | undefined = undefined;
  private mostNames = 0;
  private wasQuick = false;

  constructor(
    private readonly program: Program,
    private readonly profile: boolean,
  ) {
    this.output = program.manifest.output;
    this.parameters = program.manifest.parameters;
  }

  run(job: Job): ResultFormat {
    if (job.start?.hasNoSource) throw missingSource();
    const { program, profile } = this;
    const { limits, isSupervised } = job.environment;
    const isNew = this.idle === undefined;
    const machine = this.idle ?? new Machine(program);
    let intact = true;
    this.idle = undefined;
    const start = isSupervised ? now() : 0;
    machine.begin(job);
    try {
      if (limits.time === Number.POSITIVE_INFINITY || (isSupervised && this.wasQuick))
        return transform(machine, job, profile);
      return withTimeout(() => transform(machine, job, profile), limits.time);
    } catch (error) {
      // The time limit and a full stack stop code at any point, so the machine may be left half changed.
      const replacement = error === TIMED_OUT ? limitExceeded('time', limits) : machine.exhaustion(error);
      intact = replacement === undefined;
      throw machine.trail.explain(error, replacement ?? error, program);
    } finally {
      machine.end();
      if (isSupervised) this.wasQuick = intact && now() - start < QUICK_MILLISECONDS;
      const { weight } = machine.tree.names;
      if (isNew) this.mostNames = Math.min(HEAVIEST_NAMES, 2 * weight + NAMES_SLACK);
      if (intact && weight < this.mostNames) this.idle = machine;
      if (intact) program.afterRun?.();
    }
  }
}

export const nativeBackend = {
  compile(main, environment, settings): CompiledStylesheet {
    return new NativeStylesheet(openProgram(main, environment, settings), settings.profile === true);
  },
} satisfies Backend;
