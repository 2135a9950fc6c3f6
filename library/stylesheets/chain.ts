/** Several stylesheets as one, each of which transforms the result tree of the one before. */
import { now } from '#platform';
import type { DocumentSource } from '../../engine/documents.js';
import { limitExceeded, XsltError } from '../../engine/host.js';
import type { Job, ProfileEntry, ResultFormat } from '../../engine/run.js';
import { heldDocument } from '../../engine/xml/held-document.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import { invalidArgument } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import type { Stylesheet } from '../options/host-types.js';
import type { Source } from '../options/types.js';
import type { Call } from '../sources/call.js';
import { compile } from './compile.js';

type StepJob = { -readonly [Key in keyof Job]: Job[Key] };

/** Names the step in an error. `index` counts from 0. */
export function inStep(error: unknown, index: number): unknown {
  if (!(error instanceof XsltError) || error.step !== undefined) return error;
  return Object.assign(error, { step: index + 1, message: `step ${index + 1}: ${error.message}` });
}

/** One job's way through the steps. It outlasts a stop for a URL, since an engine knows its own job again. */
class ChainRun {
  private readonly jobs: StepJob[];
  private readonly deadline: number;
  private profile: ProfileEntry[] | undefined = undefined;
  private isReadingSource = false;

  constructor(
    private readonly steps: readonly CompiledStylesheet[],
    private readonly job: Job,
  ) {
    this.deadline = now() + job.environment.limits.time;
    this.jobs = steps.map((_, index) => this.jobFor(index));
  }

  /** It stays synchronous for as long as the steps are. */
  from(index: number): ResultFormat | Promise<ResultFormat> {
    const { limits } = this.job.environment;
    const fail = (error: unknown): never => {
      throw this.isReadingSource ? error : inStep(error, index);
    };
    const next = (format: ResultFormat) => {
      // Otherwise every tree on the way would be held to the end.
      if (index > 0) this.jobs[index].source = this.job.source;
      if (index + 1 < this.steps.length) return this.from(index + 1);
      if (this.profile) this.job.onProfile?.(this.profile.sort((a, b) => b.milliseconds - a.milliseconds));
      return format;
    };
    if (index === 0) this.profile = undefined;
    let outcome: ResultFormat | Promise<ResultFormat>;
    try {
      const timeLeft = this.deadline - now();
      if (timeLeft <= 0) throw limitExceeded('time', limits);
      this.jobs[index].timeLeft = timeLeft;
      outcome = this.steps[index].run(this.jobs[index]);
    } catch (error) {
      return fail(error);
    }
    return outcome instanceof Promise ? outcome.then(next, fail) : next(outcome);
  }

  private jobFor(index: number): StepJob {
    const { job } = this;
    const own: StepJob = { ...job, onProfile: (entries) => (this.profile = entries.concat(this.profile ?? [])) };
    if (index > 0) own.start = own.onSourceRead = undefined;
    else own.source = { ...job.source, read: this.readSource };
    if (index === this.steps.length - 1) return own;
    own.output = undefined;
    own.destination = {
      receive: (tree, root) => {
        this.jobs[index + 1].source = heldDocument(tree, root, job.source.uri);
      },
    };
    return own;
  }

  /** A fault of the source is no step's. */
  private readonly readSource: DocumentSource['read'] = (tree, environment, strip) => {
    this.isReadingSource = true;
    const root = this.job.source.read(tree, environment, strip);
    this.isReadingSource = false;
    return root;
  };
}

export function chainOf(stylesheets: readonly Stylesheet[]): Stylesheet {
  const steps = stylesheets.map(({ compiled }) => compiled);
  const last = stylesheets[stylesheets.length - 1];
  const runs = new WeakMap<Job, ChainRun>();
  const compiled: CompiledStylesheet = {
    engine: steps.find(({ engine }) => engine !== 'native')?.engine ?? 'native',
    output: last.compiled.output,
    parameters: [...new Map(steps.flatMap(({ parameters }) => parameters).map((each) => [each.name, each])).values()],
    run(job) {
      const run = runs.get(job) ?? new ChainRun(steps, job);
      runs.set(job, run);
      return run.from(0);
    },
  };
  return {
    uri: stylesheets[0].uri,
    lastUri: last.uri,
    compiled,
    cached: stylesheets.every(({ cached }) => cached),
    warnings: stylesheets.flatMap(({ warnings }) => warnings),
    files: [...new Set(stylesheets.flatMap(({ files }) => files))],
    remote: stylesheets.flatMap(({ remote }) => remote),
    milliseconds: stylesheets.reduce((sum, { milliseconds }) => sum + milliseconds, 0),
  };
}

/** `earlier` are the steps before these, which are compiled already. */
export function* compileChain(
  sources: readonly Source[],
  newCall: () => Call,
  parameters?: Job['parameters'],
  earlier: readonly Stylesheet[] = [],
): Steps<Stylesheet> {
  const steps = [...earlier];
  for (const source of sources) {
    try {
      steps.push(yield* compile(source, newCall(), parameters));
    } catch (error) {
      throw inStep(error, steps.length);
    }
  }
  if (steps.length === 0) throw invalidArgument('the list of stylesheets is empty');
  return steps.length === 1 ? steps[0] : chainOf(steps);
}
