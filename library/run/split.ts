import { now } from '#platform';
import { encodingOfMark, Kind, Tree } from '../../engine/documents.js';
import { canonicalEncoding, isNCName } from '../../engine/host.js';
import type { SplitRecord } from '../../engine/records.js';
import { createWriter, type OutputSettings, type ResultFormat } from '../../engine/run.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import { invalidArgument, toXsltError } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import type { SplitInput, SplitOptions, SplitOutcome } from '../options/host-types.js';
import { toParameters } from '../options/parameters.js';
import type { Call } from '../sources/call.js';
import { Delivery } from './delivery.js';
import { CHUNK_BYTES, type RecordConsumer, RecordReader } from './records.js';
import { JSON_FORMAT, run } from './run.js';
import { FileTarget, MemoryTarget, type Target } from './targets.js';

const NO_PROLOG: OutputSettings = { omitXmlDeclaration: true, doctypePublic: undefined, doctypeSystem: undefined };
/** The same in every encoding, but for the zeros around it in a wide one, and never part of a name. */
const PLACEHOLDER = '\t';

function unitBytes(encoding: string): number {
  const name = canonicalEncoding(encoding);
  return name.startsWith('UTF-16') ? 2 : name.startsWith('UTF-32') ? 4 : 1;
}

/** What goes before and after the records' results: the prolog and the tags of the wrapping element. */
function wrapping(name: string, output: OutputSettings, call: Call) {
  if (!isNCName(name)) throw invalidArgument(`${JSON.stringify(name)} cannot name the wrapping element`);
  if (output.method === 'text' || call.settings.outputIsJson) {
    throw invalidArgument('text and JSON results cannot have a wrapping element');
  }
  const tree = new Tree();
  const target = new MemoryTarget();
  const writer = createWriter(tree, { ...output, indent: false, cdataSectionElements: [] }, target, call);
  writer.startElement(tree.names.name(Kind.Element, '', name, ''));
  writer.rawText(PLACEHOLDER);
  writer.endElement();
  const format = writer.finish();
  const bytes = target.finish();
  const unit = unitBytes(format.encoding);
  const isPlaceholder = (at: number) =>
    String.fromCharCode(...bytes.subarray(at, at + unit).filter(Boolean)) === PLACEHOLDER;
  let at = bytes.length - unit;
  while (at > 0 && !isPlaceholder(at)) at -= unit;
  return { format, before: bytes.subarray(0, at), after: bytes.subarray(at + unit) };
}

/** Transforms the records of one input, each as a document of its own, into one result. */
export class Split implements RecordConsumer {
  private readonly pending = new MemoryTarget();
  private readonly parameters;
  private readonly laterParameters;
  private readonly output: OutputSettings;
  private readonly laterOverrides: OutputSettings;
  private readonly secondaryBase: { path: string | undefined };
  private format: ResultFormat | undefined = undefined;
  private parsing = 0;
  /** Whether the prolog has been written. */
  private hasBegun = false;

  constructor(
    private readonly call: Call,
    private readonly compiled: CompiledStylesheet,
    private readonly options: SplitOptions,
    private readonly target: Target,
  ) {
    this.parameters = toParameters(options.parameters);
    this.laterParameters = toParameters(options.laterParameters ?? options.parameters);
    this.output = { ...compiled.output, ...call.settings.output };
    this.laterOverrides = { ...call.settings.output, ...NO_PROLOG };
    this.secondaryBase = { path: target instanceof FileTarget ? target.path : options.outputBase };
  }

  async perform(input: SplitInput): Promise<SplitOutcome> {
    const { call, target, options } = this;
    const start = now();
    try {
      const reader = new RecordReader(input, options, call);
      const wrap = options.wrap === undefined ? undefined : wrapping(options.wrap, this.output, call);
      if (wrap !== undefined) this.append(wrap.before, wrap.format);
      await reader.read(this);
      if (wrap !== undefined) this.pending.write(wrap.after);
      this.pause();
      const bytes = target.finish();
      if (target instanceof FileTarget) target.file.commit();
      const timings = { load: 0, parse: this.parsing, transform: now() - start - this.parsing };
      const { path, count: records } = reader;
      const files = path === undefined ? call.loader.files : [path, ...call.loader.files];
      const { format = this.formatOfNothing() } = this;
      return { format, bytes, byteCount: target.byteCount, timings, files, remote: call.loader.remote, records };
    } catch (error) {
      if (target instanceof FileTarget) target.file.abort();
      throw toXsltError(error, call.phase);
    }
  }

  *take(source: SplitRecord): Steps<void> {
    const { call, compiled } = this;
    const delivery = new Delivery(call, new MemoryTarget(), this.secondaryBase);
    const parameters = this.hasBegun ? this.laterParameters : this.parameters;
    const output = this.hasBegun ? this.laterOverrides : undefined;
    const { bytes, format, parsing } = yield* run({ compiled, source, parameters, delivery, output }, call);
    this.parsing += parsing;
    this.append(bytes, format);
    if (this.pending.byteCount >= CHUNK_BYTES) this.pause();
  }

  private append(bytes: Uint8Array, format: ResultFormat): void {
    this.format ??= format;
    const mark = this.hasBegun && unitBytes(format.encoding) > 1 ? encodingOfMark(bytes) : undefined;
    this.pending.write(mark === undefined ? bytes : bytes.subarray(mark.mark));
    this.hasBegun ||= bytes.length > 0;
  }

  pause(): void {
    if (this.pending.byteCount > 0) this.target.write(this.pending.finish());
    this.pending.restart();
  }

  private formatOfNothing(): ResultFormat {
    if (this.call.settings.outputIsJson) return JSON_FORMAT;
    return createWriter(new Tree(), this.output, new MemoryTarget(), this.call).finish();
  }
}
