import { now } from '#platform';
import type { XsltError } from '../../engine/host.js';
import type { ValidationResult } from '../../engine/schemas.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import { complete, type Steps } from '../base/steps.js';
import { hostOptions } from '../options/checks.js';
import { functionTable } from '../options/function-table.js';
import type {
  HostOptions,
  Outcome,
  OutputOptions,
  RowOptions,
  RunOptions,
  RunOutcome,
  SplitInput,
  SplitOptions,
  SplitOutcome,
  Stylesheet,
} from '../options/host-types.js';
import { toParameters } from '../options/parameters.js';
import { Settings } from '../options/settings.js';
import type { QueryOptions, QueryResult, Source } from '../options/types.js';
import { Call } from '../sources/call.js';
import type { OpenedSource } from '../sources/source.js';
import { loadSource } from '../sources/source.js';
import * as associated from '../stylesheets/associated.js'; // deferred
import * as chains from '../stylesheets/chain.js'; // deferred
import { check, compile } from '../stylesheets/compile.js';
import * as validations from '../validation/validate.js'; // deferred
import { copier } from './copier.js';
import { Delivery } from './delivery.js';
import { checked } from './load.js';
import { run } from './run.js';
import { targetFor } from './targets.js';

/** The document that named a stylesheet. The first run on it does not read it again: it may be a pipe. */
const namedBy = new WeakMap<Stylesheet, { source: Source; opened: OpenedSource; call: Call }>();

/** Every method rejects with an XsltError that has `phase`. `{ file: 'builtin:NAME' }` is a bundled stylesheet. */
export class Host {
  private readonly settings: Settings;

  /** Throws INVALID_ARGUMENT. */
  constructor(options: HostOptions = {}, parent?: Host) {
    hostOptions(options, 'options');
    functionTable(options.functions);
    this.settings = new Settings({ ...parent?.settings.options, ...options }, parent?.settings);
  }

  /** A host with these options replaced. It is cheap, so it suits one request. */
  with(options: HostOptions): Host {
    return new Host(options, this);
  }

  /** Through the thread's cache of compiled stylesheets, unless `cache` is false. The parameters save compiling twice. */
  compile(stylesheet: Source, parameters?: RunOptions['parameters']): Promise<Stylesheet> {
    const { settings } = this;
    const { laterSteps } = settings.options;
    const newCall = () => new Call(settings, 'stylesheet');
    return complete(
      laterSteps === undefined
        ? compile(stylesheet, newCall(), toParameters(parameters))
        : chains.compileChain([stylesheet, ...laterSteps], newCall, toParameters(parameters)),
    );
  }

  /** The stylesheet that a document names in xml-stylesheet, or NO_STYLESHEET. */
  async compileFor(source: Source): Promise<Stylesheet> {
    const call = new Call(this.settings, 'source');
    const [named, opened] = await complete(associated.compileAssociated(source, call));
    const { laterSteps } = this.settings.options;
    const newCall = () => new Call(this.settings, 'stylesheet');
    const stylesheet = laterSteps
      ? await complete(chains.compileChain(laterSteps, newCall, undefined, [named]))
      : named;
    namedBy.set(stylesheet, { source, opened, call });
    return stylesheet;
  }

  run(stylesheet: Stylesheet, source: Source | undefined, options: RunOptions = {}): Promise<RunOutcome> {
    const named = namedBy.get(stylesheet);
    if (named === undefined || named.source !== source || named.call.settings !== this.settings) {
      return complete(this.perform(stylesheet.compiled, source, options));
    }
    namedBy.delete(stylesheet);
    return complete(this.perform(stylesheet.compiled, source, options, named.call, named.opened));
  }

  /** Transforms a file of any size record by record, in order. The limits apply to each record. */
  async split({ compiled }: Stylesheet, input: SplitInput, options: SplitOptions): Promise<SplitOutcome> {
    const { Split } = await import('./split.js');
    return new Split(await this.callForRecords(), compiled, options, targetFor(options, this.settings)).perform(input);
  }

  /** Writes the records of files of any size as one table, and resolves to their number. */
  async rows(inputs: readonly SplitInput[], options: RowOptions): Promise<number> {
    const { Rows } = await import('./rows.js');
    return new Rows(await this.callForRecords(), options, targetFor(options, this.settings)).perform(inputs);
  }

  /** Every static error. It rejects only if the stylesheet cannot be got. */
  check(stylesheet: Source, parameters?: RunOptions['parameters']): Promise<XsltError[]> {
    return complete(check(stylesheet, new Call(this.settings, 'stylesheet'), toParameters(parameters)));
  }

  /** Copies a document to the form that the `output` option names: XML unless it says otherwise. */
  convert(source: Source, options: OutputOptions = {}): Promise<Outcome> {
    return complete(this.perform(copier, source, options));
  }

  async query(source: Source, expression: string, options: QueryOptions = {}): Promise<QueryResult> {
    return complete((await import('./query.js')).runQuery(source, expression, options, this.settings));
  }

  private async callForRecords(): Promise<Call> {
    return new Call((await import('./records.js')).withoutRepeatedWarnings(this.settings), 'source');
  }

  /** With no schemas, those that the document names are used. */
  validate(schemas: readonly Source[], source: Source): Promise<ValidationResult> {
    return complete(validations.validation(schemas, source, this.settings));
  }

  /** Rejects with DOCUMENT_INVALID unless the source fits the option `schema`. */
  async requireValid(source: Source): Promise<void> {
    const call = new Call(this.settings, 'source');
    await complete(validations.requireValid((await complete(loadSource(source, 'document', call))).document, call));
  }

  /** Rejects with the first error in the schemas. */
  async compileSchemas(schemas: readonly Source[]): Promise<void> {
    await complete(validations.compileAll(schemas, this.settings.options, new Call(this.settings, 'stylesheet')));
  }

  private *perform(
    compiled: Pick<CompiledStylesheet, 'run'>,
    source: Source | undefined,
    options: RunOptions,
    call = new Call(this.settings, 'source'),
    known?: OpenedSource,
  ): Steps<RunOutcome> {
    const start = now();
    const parameters = toParameters(options.parameters);
    const target = targetFor(options, this.settings);
    const opened = known ?? (source === undefined ? undefined : yield* loadSource(source, 'document', call));
    if (opened !== undefined) yield* checked(opened.document, call);
    const loaded = now();
    const beside = options.file === undefined ? { path: options.outputBase } : undefined;
    const delivery = new Delivery(call, target, options.collectSecondary ? 'collect' : beside);
    const { declared, receive } = options;
    const transformation = { compiled, source: opened?.document, parameters, declared, delivery, receive };
    const { format, bytes, secondary, profile, parsing } = yield* run(transformation, call);
    const timings = { load: loaded - start, parse: parsing, transform: now() - loaded - parsing };
    const { files, remote } = call.loader;
    return { format, bytes, byteCount: target.byteCount, secondary, timings, profile, files, remote };
  }
}
