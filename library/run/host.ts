import type { XsltError } from '../../engine/base/errors.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import { toXsltError } from '../base/errors.js';
import { hostOptions } from '../options/checks.js';
import { functionTable } from '../options/function-table.js';
import type {
  HostOptions,
  Outcome,
  OutputOptions,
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
import { Call, now } from '../sources/call.js';
import type { OpenedSource } from '../sources/source.js';
import { localPath } from '../sources/source-forms.js';
import { check, compile } from '../stylesheets/compile.js';
import { copier } from './copier.js';
import { Run } from './run.js';
import { FileTarget, MemoryTarget, StreamTarget, type Target } from './targets.js';

/** The document that named a stylesheet. The first run on it does not read it again: it may be a pipe. */
const namedBy = new WeakMap<Stylesheet, { source: Source; opened: OpenedSource; call: Call }>();

function targetFor({ sink, file }: OutputOptions, { access }: Settings): Target {
  if (file === undefined) return sink === undefined ? new MemoryTarget() : new StreamTarget(sink);
  try {
    return new FileTarget(localPath(file, 'the output'), access.createDirectories);
  } catch (error) {
    throw toXsltError(error, 'output');
  }
}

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
    return compile(stylesheet, this.settings, toParameters(parameters));
  }

  /** The stylesheet that a document names in xml-stylesheet, or NO_STYLESHEET. */
  async compileFor(source: Source): Promise<Stylesheet> {
    const call = new Call(this.settings, 'source');
    const [stylesheet, opened] = await (await import('../stylesheets/associated.js')).compileAssociated(source, call);
    namedBy.set(stylesheet, { source, opened, call });
    return stylesheet;
  }

  run(stylesheet: Stylesheet, source: Source | undefined, options: RunOptions = {}): Promise<RunOutcome> {
    const named = namedBy.get(stylesheet);
    if (named === undefined || named.source !== source || named.call.settings !== this.settings) {
      return this.perform(stylesheet.compiled, source, options);
    }
    namedBy.delete(stylesheet);
    return this.perform(stylesheet.compiled, source, options, named.call, named.opened);
  }

  /** Transforms a file of any size record by record, in order. The limits apply to each record. */
  async split({ compiled }: Stylesheet, input: SplitInput, options: SplitOptions): Promise<SplitOutcome> {
    const { Split, withoutRepeatedWarnings } = await import('./split.js');
    const settings = withoutRepeatedWarnings(this.settings);
    return new Split(new Call(settings, 'source'), compiled, options, targetFor(options, settings)).perform(input);
  }

  /** Every static error. It rejects only if the stylesheet cannot be got. */
  check(stylesheet: Source, parameters?: RunOptions['parameters']): Promise<XsltError[]> {
    return check(stylesheet, this.settings, toParameters(parameters));
  }

  /** Copies a document to the form that the `output` option names: XML unless it says otherwise. */
  convert(source: Source, options: OutputOptions = {}): Promise<Outcome> {
    return this.perform(copier, source, options);
  }

  async query(source: Source, expression: string, options: QueryOptions = {}): Promise<QueryResult> {
    return (await import('./query.js')).runQuery(source, expression, options, this.settings);
  }

  private async perform(
    compiled: Pick<CompiledStylesheet, 'run'>,
    source: Source | undefined,
    options: RunOptions,
    call = new Call(this.settings, 'source'),
    opened?: OpenedSource,
  ): Promise<RunOutcome> {
    const start = now();
    const parameters = toParameters(options.parameters);
    const target = targetFor(options, this.settings);
    const run = new Run(call, compiled, source, parameters, target);
    const clock = { opened: start, parsing: 0 };
    run.opened = opened;
    run.clock = clock;
    if (options.receive !== undefined) run.divert(options.receive);
    if (options.collectSecondary) run.secondaryBase = 'collect';
    else if (options.file === undefined) run.secondaryBase = { path: options.outputBase };
    const { format, bytes, secondary, profile } = await run.perform();
    const timings = {
      load: clock.opened - start,
      parse: clock.parsing,
      transform: now() - clock.opened - clock.parsing,
    };
    const { files, remote } = call.loader;
    return { format, bytes, byteCount: target.byteCount, secondary, timings, profile, files, remote };
  }
}
