import { open } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { now } from '#platform';
import { encodingOfMark, Kind, Tree } from '../../engine/documents.js';
import { canonicalEncoding, isNCName, type Message } from '../../engine/host.js';
import { createWriter, type OutputSettings, type ResultFormat } from '../../engine/run.js';
import { RecordSplitter } from '../../engine/xml/split/splitter.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import { invalidArgument, toXsltError } from '../base/errors.js';
import { complete, type Steps } from '../base/steps.js';
import { readFailure } from '../files/files.js';
import { unpacking } from '../files/gzip.js';
import type { SplitInput, SplitOptions, SplitOutcome } from '../options/host-types.js';
import { toParameters } from '../options/parameters.js';
import { Settings } from '../options/settings.js';
import type { Call } from '../sources/call.js';
import { baseOf, localPath } from '../sources/source-forms.js';
import { Delivery } from './delivery.js';
import { JSON_FORMAT, run } from './run.js';
import { FileTarget, MemoryTarget, type Target } from './targets.js';

const CHUNK_BYTES = 128 * 1024;
const MOST_REMEMBERED_WARNINGS = 10_000;
const NO_PROLOG: OutputSettings = { omitXmlDeclaration: true, doctypePublic: undefined, doctypeSystem: undefined };
/** The same in every encoding, but for the zeros around it in a wide one, and never part of a name. */
const PLACEHOLDER = '\t';

/** Each chunk is only lent. */
async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  const fail = (cause: unknown) => Promise.reject(readFailure(cause, path));
  const file = await open(path).catch(fail);
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES).catch(fail);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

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

/** A stylesheet's warning tends to hold for every record, and is passed on for the first alone. */
export function withoutRepeatedWarnings(settings: Settings): Settings {
  const { onMessage: deliver } = settings.options;
  if (deliver === undefined) return settings;
  const seen = new Set<string>();
  const onMessage = (message: Message): void => {
    if (message.kind === 'warning') {
      const key = `${message.uri} ${message.line} ${message.column} ${message.text}`;
      if (seen.has(key)) return;
      if (seen.size < MOST_REMEMBERED_WARNINGS) seen.add(key);
    }
    deliver(message);
  };
  return new Settings({ ...settings.options, onMessage }, settings);
}

/** Transforms the records of one input, each as a document of its own, into one result. */
export class Split {
  private readonly pending = new MemoryTarget();
  private readonly parameters;
  private readonly laterParameters;
  private readonly output: OutputSettings;
  private readonly laterOverrides: OutputSettings;
  private readonly secondaryBase: { path: string | undefined };
  private format: ResultFormat | undefined = undefined;
  private records = 0;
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
      const path = 'file' in input ? localPath(input.file, 'file') : '';
      const uri = 'file' in input ? pathToFileURL(path).href : baseOf(input.baseURI, false);
      const splitter = new RecordSplitter(options.path, { uri, charset: call.settings.options.sourceEncoding }, call);
      const wrap = options.wrap === undefined ? undefined : wrapping(options.wrap, this.output, call);
      if (wrap !== undefined) this.append(wrap.before, wrap.format);
      for await (const chunk of unpacking('file' in input ? chunksOf(path) : input.chunks, uri)) {
        splitter.write(chunk);
        await complete(this.drain(splitter));
      }
      splitter.end();
      await complete(this.drain(splitter));
      if (this.records === 0) {
        const text = `no element matches ${options.path}`;
        call.report({ kind: 'warning', text, uri: uri || undefined, cause: { code: 'TRANSFORM_FAILED' } });
      }
      if (wrap !== undefined) this.pending.write(wrap.after);
      this.flush();
      const bytes = target.finish();
      if (target instanceof FileTarget) target.file.commit();
      const timings = { load: 0, parse: this.parsing, transform: now() - start - this.parsing };
      const files = path === '' ? call.loader.files : [path, ...call.loader.files];
      const { records, format = this.formatOfNothing() } = this;
      return { format, bytes, byteCount: target.byteCount, timings, files, remote: call.loader.remote, records };
    } catch (error) {
      if (target instanceof FileTarget) target.file.abort();
      throw toXsltError(error, call.phase);
    }
  }

  private *drain(splitter: RecordSplitter): Steps<void> {
    const { call, compiled } = this;
    for (;;) {
      call.phase = 'source';
      const source = yield* call.attempt(() => splitter.next());
      if (source === undefined) break;
      const delivery = new Delivery(call, new MemoryTarget(), this.secondaryBase);
      const parameters = this.hasBegun ? this.laterParameters : this.parameters;
      const output = this.hasBegun ? this.laterOverrides : undefined;
      const { bytes, format, parsing } = yield* run({ compiled, source, parameters, delivery, output }, call);
      this.parsing += parsing;
      this.append(bytes, format);
      this.records++;
      if (this.pending.byteCount >= CHUNK_BYTES) this.flush();
    }
    // A reader of the output should not wait for input that is slow to come. Nor need it see a wrapper alone.
    if (this.records > 0) this.flush();
  }

  private append(bytes: Uint8Array, format: ResultFormat): void {
    this.format ??= format;
    const mark = this.hasBegun && unitBytes(format.encoding) > 1 ? encodingOfMark(bytes) : undefined;
    this.pending.write(mark === undefined ? bytes : bytes.subarray(mark.mark));
    this.hasBegun ||= bytes.length > 0;
  }

  private flush(): void {
    if (this.pending.byteCount > 0) this.target.write(this.pending.finish());
    this.pending.restart();
  }

  private formatOfNothing(): ResultFormat {
    if (this.call.settings.outputIsJson) return JSON_FORMAT;
    return createWriter(new Tree(), this.output, new MemoryTarget(), this.call).finish();
  }
}
