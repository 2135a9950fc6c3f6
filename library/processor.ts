import type { Document } from '@xmldom/xmldom';
import type { Parameter } from '../engine/run.js';
import type { CompiledStylesheet } from './backends/backend.js';
import { complete, completeSync, type Steps } from './base/steps.js';
import { processorOptions } from './options/checks.js';
import * as dom from './options/dom.js'; // deferred
import { functionTable } from './options/function-table.js';
import { parameterName, toParameter } from './options/parameters.js';
import { Settings } from './options/settings.js';
import type { ParameterValue, ProcessorOptions, Source } from './options/types.js';
import { decodeResult } from './run/decode.js';
import { Delivery } from './run/delivery.js';
import { load } from './run/load.js';
import { type Result, run, type Transformation } from './run/run.js';
import { fileTarget, MemoryTarget, type Target } from './run/targets.js';
import { Call } from './sources/call.js';
import { holding, muffled } from './sources/source-forms.js';
import { compile } from './stylesheets/compile.js';

type OptionalSource = Source | null | undefined;

/**
 * Applies one stylesheet to any number of documents. Calls may overlap: each has the parameters that it began with.
 * With no source, a transformation starts at the initial template. Each method that returns a promise has a
 * synchronous twin, for what needs no URL, no stream and no engine but the native one.
 */
export class XSLTProcessor {
  readonly #settings: Settings;
  /** The last that was imported with success. */
  #stylesheet: CompiledStylesheet | undefined = undefined;
  #importing: Promise<CompiledStylesheet> | undefined = undefined;
  #values = new Map<string, ParameterValue>();
  /** Replaced, never changed, since calls under way hold it. */
  #parameters: ReadonlyMap<string, Parameter> = new Map();

  constructor(options: ProcessorOptions = {}) {
    processorOptions(options, 'options');
    functionTable(options.functions);
    this.#settings = new Settings({ ...options });
  }

  /** Compiles a stylesheet, which replaces the one before. If it fails, the one before stays. */
  async importStylesheet(stylesheet: Source): Promise<void> {
    const importing = holding(stylesheet, complete(this.#compile(stylesheet)));
    this.#importing = importing;
    try {
      const compiled = await importing;
      if (this.#importing === importing) this.#stylesheet = compiled;
    } finally {
      if (this.#importing === importing) this.#importing = undefined;
    }
  }

  importStylesheetSync(stylesheet: Source): void {
    this.#stylesheet = completeSync(this.#compile(muffled(stylesheet), 'importStylesheet'));
    this.#importing = undefined;
  }

  /** A string is always text. Give an expression as `{ xpath }`. */
  setParameter(namespace: string | null, name: string, value: ParameterValue): void {
    const key = parameterName(namespace, name);
    this.#parameters = new Map(this.#parameters).set(key, toParameter(name, value));
    this.#values.set(key, value);
  }

  /** The value that was set, or null. */
  getParameter(namespace: string | null, name: string): ParameterValue | null {
    return this.#values.get(parameterName(namespace, name)) ?? null;
  }

  removeParameter(namespace: string | null, name: string): void {
    const key = parameterName(namespace, name);
    this.#parameters = new Map([...this.#parameters].filter(([each]) => each !== key));
    this.#values.delete(key);
  }

  clearParameters(): void {
    this.#parameters = new Map();
    this.#values.clear();
  }

  /** Forgets the stylesheet and the parameters. */
  reset(): void {
    this.clearParameters();
    this.#stylesheet = this.#importing = undefined;
  }

  /** The result as a string, whatever its output method. */
  transformToXML(source?: Source | null): Promise<string> {
    return holding(source, complete(this.#toText(source)));
  }

  transformToXMLSync(source?: Source | null): string {
    return completeSync(this.#toText(muffled(source), 'transformToXML'));
  }

  /** The result in the encoding of xsl:output. */
  transformToBytes(source?: Source | null): Promise<Uint8Array> {
    return holding(source, complete(this.#toBytes(source)));
  }

  transformToBytesSync(source?: Source | null): Uint8Array {
    return completeSync(this.#toBytes(muffled(source), 'transformToBytes'));
  }

  /** The result as a DOM. One that is not a single element is wrapped in an element named `result`. */
  transformToDoc(source?: Source | null): Promise<Document> {
    return holding(source, complete(this.#toDocument(source)));
  }

  transformToDocSync(source?: Source | null): Document {
    return completeSync(this.#toDocument(muffled(source), 'transformToDoc'));
  }

  /** Writes the result to a path or file: URL, whole or not at all, and returns the number of bytes. */
  transformToURI(source: Source | null | undefined, target: string | URL): Promise<number> {
    return holding(source, complete(this.#toFile(source, target)));
  }

  transformToURISync(source: Source | null | undefined, target: string | URL): number {
    return completeSync(this.#toFile(muffled(source), target, 'transformToURI'));
  }

  *#compile(stylesheet: Source, twin?: string): Steps<CompiledStylesheet> {
    return (yield* compile(stylesheet, new Call(this.#settings, 'stylesheet', twin), this.#parameters)).compiled;
  }

  *#toText(source: OptionalSource, twin?: string): Steps<string> {
    const { bytes, format } = yield* this.#transform(source, new MemoryTarget(), twin);
    return decodeResult(bytes, format.encoding);
  }

  *#toBytes(source: OptionalSource, twin?: string): Steps<Uint8Array> {
    return (yield* this.#transform(source, new MemoryTarget(), twin)).bytes;
  }

  *#toDocument(source: OptionalSource, twin?: string): Steps<Document> {
    let document: unknown;
    yield* this.#transform(source, new MemoryTarget(), twin, ({ output }) => (tree, root) => {
      document = dom.toDomDocument(tree, root, { ...output, ...this.#settings.output });
    });
    return document as Document;
  }

  *#toFile(source: OptionalSource, file: string | URL, twin?: string): Steps<number> {
    const target = fileTarget(file, 'the target', this.#settings);
    yield* this.#transform(source, target, twin);
    return target.byteCount;
  }

  *#transform(
    given: OptionalSource,
    target: Target,
    twin: string | undefined,
    receiverFor?: (stylesheet: CompiledStylesheet) => Transformation['receive'],
  ): Steps<Result> {
    const call = new Call(this.#settings, 'source', twin);
    const parameters = this.#parameters;
    let imported = this.#stylesheet;
    if (this.#importing !== undefined) {
      call.requireWaiting('an importStylesheet() that has not been awaited');
      imported = (yield this.#importing) as CompiledStylesheet;
    }
    const { compiled, source } = yield* load(imported, given, call);
    const delivery = new Delivery(call, target);
    const receive = receiverFor?.(compiled);
    return yield* run({ compiled, source, parameters, declared: compiled.parameters, delivery, receive }, call);
  }
}
