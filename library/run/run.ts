import { limitExceeded } from '../../engine/base/limits.js';
import type { OutputSettings, ResultFormat } from '../../engine/output/output.js';
import type { RunEnvironment } from '../../engine/runtime/machine/habits.js';
import type { Destination, Job, Parameter, ProfileEntry } from '../../engine/runtime/machine/job.js';
import { type StripRule, TreeBuilder } from '../../engine/tree/builder.js';
import type { Tree } from '../../engine/tree/tree.js';
import type { DocumentSource } from '../../engine/xml/document-source.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import { commitTogether } from '../files/atomic-file.js';
import type { SecondaryOutput } from '../options/host-types.js';
import type { Source } from '../options/types.js';
import { type Call, type Eventually, now } from '../sources/call.js';
import { type OpenedSource, openSource } from '../sources/source.js';
import { SecondaryResults } from './secondary.js';
import { FileTarget, NO_BYTES, type Target } from './targets.js';

export const JSON_FORMAT: ResultFormat = { method: 'text', encoding: 'UTF-8', mediaType: 'application/json' };

const NO_SOURCE: OpenedSource = {
  document: { uri: '', read: (tree) => new TreeBuilder(tree, '').finish() },
  format: 'xml',
  resource: undefined,
  isInline: true,
};

/**
 * One transformation, from opening the source to putting the files in place. It is also the engine's job and the
 * job's source, so that a call allocates little.
 */
export class Run implements Job, DocumentSource {
  readonly source: DocumentSource = this;
  uri = '';
  readonly environment: Call;
  readonly start: Job['start'];
  destination: Destination;
  output: OutputSettings | undefined;
  /** Where secondary results go: see `SecondaryResults`. By default, beside the output file. */
  secondaryBase: { path: string | undefined } | 'collect' | undefined = undefined;
  /** The source, if it is at hand already. */
  opened: OpenedSource | undefined = undefined;
  /** Set it to have the times noted. */
  clock: { opened: number; parsing: number } | undefined = undefined;

  /** These are set when the run has ended. */
  format: ResultFormat = JSON_FORMAT;
  bytes = NO_BYTES;
  profile: ProfileEntry[] | undefined = undefined;

  private secondaryResults: SecondaryResults | undefined = undefined;
  private hasStarted = false;
  private writesJson: boolean;

  constructor(
    call: Call,
    private readonly compiled: Pick<CompiledStylesheet, 'run'>,
    private readonly given: Source | undefined,
    readonly parameters: ReadonlyMap<string, Parameter>,
    private readonly target: Target,
  ) {
    this.environment = call;
    this.destination = { sink: target };
    this.output = call.settings.output;
    const { initialTemplate: template, initialMode: mode } = call.settings.options;
    const hasNoSource = given === undefined;
    this.start = hasNoSource || (template ?? mode) !== undefined ? { template, mode, hasNoSource } : undefined;
    this.writesJson = call.settings.outputIsJson;
  }

  get secondary(): SecondaryOutput[] {
    return this.secondaryResults?.outputs ?? [];
  }

  /** Has the result given to `receive` as a tree, and not written. */
  divert(receive: (tree: Tree, root: number) => void): void {
    this.destination = { receive };
    this.writesJson = false;
  }

  perform(): Eventually<this> {
    const result = this.environment.attempt(() => this.attempt());
    return result instanceof Promise ? result.catch((error) => this.fail(error)) : result;
  }

  read(tree: Tree, environment: RunEnvironment, strip?: StripRule): number {
    const { clock } = this;
    const start = clock === undefined ? 0 : now();
    this.environment.phase = 'source';
    const root = (this.opened as OpenedSource).document.read(tree, environment, strip);
    this.environment.phase = 'transform';
    if (clock !== undefined) clock.parsing += now() - start;
    return root;
  }

  readonly openSecondary: Job['openSecondary'] = (href, options) => {
    const base = this.secondaryBase ?? { path: this.target instanceof FileTarget ? this.target.path : undefined };
    this.secondaryResults ??= new SecondaryResults(this.environment, base);
    return this.secondaryResults.open(href, options);
  };

  onProfile(entries: ProfileEntry[]): void {
    this.profile = entries;
  }

  private attempt(): Eventually<this> {
    this.environment.phase = 'source';
    const opened =
      this.opened ?? (this.given === undefined ? NO_SOURCE : openSource(this.given, 'document', this.environment));
    if (opened instanceof Promise) return opened.then((source) => this.transform(source));
    return this.transform(opened);
  }

  private transform(opened: OpenedSource): Eventually<this> {
    this.opened = opened;
    this.uri = opened.document.uri;
    if (this.writesJson) return this.divertToJson().then(() => this.transform(opened));
    if (this.hasStarted) this.restart();
    else if (this.clock !== undefined) this.clock.opened = now();
    this.hasStarted = true;
    this.environment.phase = 'transform';
    const format = this.compiled.run(this);
    return format instanceof Promise ? format.then((known) => this.finish(known)) : this.finish(format);
  }

  private async divertToJson(): Promise<void> {
    const { treeToJson } = await import('../../engine/formats/json/writer.js');
    const { settings, limits } = this.environment;
    this.divert((tree, root) => {
      const bytes = Buffer.from(`${treeToJson(tree, root, settings.options.json, settings.output?.indent)}\n`);
      if (bytes.length > limits.outputBytes) throw limitExceeded('outputBytes', limits);
      this.target.write(bytes);
    });
  }

  private restart(): void {
    this.secondaryResults?.abort();
    this.secondaryResults = undefined;
    this.target.restart();
  }

  private finish(format: ResultFormat): this {
    this.environment.phase = 'output';
    this.format = this.environment.settings.outputIsJson ? JSON_FORMAT : format;
    this.bytes = this.target.finish();
    if (this.secondaryResults !== undefined || this.target instanceof FileTarget) this.commit();
    return this;
  }

  private commit(): void {
    const { target, secondaryResults, environment } = this;
    const files = secondaryResults?.files ?? [];
    if (target instanceof FileTarget) {
      const isTaken = secondaryResults?.fileAt(target.file.target) !== undefined;
      if (target.byteCount > 0 || (environment.habits.writesEmptyFile && !isTaken)) files.push(target.file);
      if (target.byteCount > 0 && isTaken) {
        environment.report({ kind: 'warning', text: `the result replaces a secondary result at ${target.path}` });
      }
    }
    commitTogether(files);
  }

  private fail(error: unknown): never {
    this.secondaryResults?.abort();
    if (this.target instanceof FileTarget) this.target.file.abort();
    throw error;
  }
}
