import { type Reference, type Resource, ResourcePending } from '../../base/resource.js';
import type { RunEnvironment } from '../../core/machine/habits.js';
import type { Job } from '../../core/machine/job.js';
import { Machine } from '../../core/machine/machine.js';
import type { Linked } from '../../core/machine/program.js';
import { startOf } from '../../core/run/transform.js';
import { Effect, type Xslt1Program } from '../program.js';
import { DiscardingOutput } from '../results/discarding-output.js';

/*
 * When a run stops for a URL, the look-ahead finds the other URLs that it is going to ask for. It runs the stylesheet
 * with no output, messages or effects, and skips each instruction that needs something unknown: a document that has
 * not come, or a value that was made with a gap. Instructions cannot affect those after them except through variables,
 * so whatever it does run, the real run will run with the same values. xslt/look-ahead.ts generates its code.
 */

/** Of this class, since all code that catches errors lets it through. */
const UNKNOWN = new ResourcePending(Promise.resolve());
const END = Symbol('end of the look-ahead');

export class LookAheadMachine extends Machine<Xslt1Program> {
  /** How many instructions have been skipped. */
  gaps = 0;
  private hasEnded = false;
  private hasWritten = false;
  /** From this node on, numbers may differ from the real run's. */
  private firstDoubtful = Number.POSITIVE_INFINITY;
  private readonly unknownGlobals = new Set<string>();
  private readonly wanted = new Set<ResourcePending>();

  /** Asks the loader for all that it can predict, and returns how many URLs are wanted. */
  explore(job: Job): number {
    this.gaps = 0;
    this.hasEnded = this.hasWritten = false;
    this.firstDoubtful = Number.POSITIVE_INFINITY;
    this.unknownGlobals.clear();
    this.wanted.clear();
    this.begin(this.withoutEffects(job));
    try {
      this.setSource(this.kept?.sourceRoot ?? 0);
      this.link(startOf(job, this.program.manifest))(new DiscardingOutput(this.tree, false), this.sourceRoot);
    } catch (error) {
      // The real run will meet any error itself. A full stack may leave the tree half changed.
      if (this.exhaustion(error) !== undefined) throw error;
    }
    this.end();
    return this.wanted.size;
  }

  override link(id: string): Linked {
    const unit = super.link(`["ahead",${id}]`);
    if (!id.startsWith('["global"')) return unit;
    return (...values) => {
      if (this.unknownGlobals.has(id)) this.unknown();
      this.unknownGlobals.add(id);
      const value = unit(...values);
      this.unknownGlobals.delete(id);
      return value;
    };
  }

  unknown(): never {
    throw UNKNOWN;
  }

  /** Passes over an instruction that threw, if that was for want of something and the run is sure to go on after it. */
  skip(thrown: unknown, effects: number): void {
    if (!(thrown instanceof ResourcePending)) {
      this.hasEnded = true;
      throw thrown;
    }
    this.hasEnded ||= (effects & Effect.Terminates) !== 0;
    if (this.hasEnded) throw END;
    this.hasWritten ||= (effects & Effect.Writes) !== 0;
    if (this.gaps++ === 0) this.firstDoubtful = this.tree.count;
  }

  /** The number that generate-id() spells, if the real run is sure to give the same. */
  certainId(id: number): number {
    return id >= this.firstDoubtful || (this.gaps > 0 && this.habits.serialIds) ? this.unknown() : id;
  }

  private withoutEffects({ source, parameters, destination, environment: real }: Job): Job {
    const recall = real.callLog?.replay();
    const environment: RunEnvironment = {
      loader: { load: (reference) => this.load(reference, real) },
      limits: real.limits,
      habits: real.habits,
      parse: real.parse,
      report() {},
      open: () => this.unknown(),
      callLog: {
        once: (name) => ((this.gaps === 0 ? recall?.(name) : undefined) ?? this.unknown()).result,
        replay: () => () => undefined,
      },
    };
    const openSecondary: Job['openSecondary'] = () => {
      this.hasWritten = true;
      return { write() {}, close() {} };
    };
    return { source, parameters, destination, environment, openSecondary };
  }

  private load(reference: Reference, { loader }: RunEnvironment): Resource {
    try {
      const resource = loader.load(reference);
      // The real run may have replaced this file by now.
      return this.hasWritten && this.gaps > 0 && resource.uri.startsWith('file:') ? this.unknown() : resource;
    } catch (error) {
      if (error instanceof ResourcePending && error !== UNKNOWN) this.wanted.add(error);
      if (this.hasWritten && this.gaps > 0 && Object(error).code === 'NOT_FOUND') this.unknown();
      throw error;
    }
  }
}
