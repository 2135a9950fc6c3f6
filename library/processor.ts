import type { Document } from '@xmldom/xmldom';
import type { Parameter } from '../engine/runtime/machine/job.js';
import type { CompiledStylesheet } from './backends/backend.js';
import { toXsltError } from './base/errors.js';
import { processorOptions } from './options/checks.js';
import { functionTable } from './options/function-table.js';
import { parameterName, toParameter } from './options/parameters.js';
import { Settings } from './options/settings.js';
import type { ParameterValue, ProcessorOptions, Source } from './options/types.js';
import { decodeResult } from './run/decode.js';
import { Run } from './run/run.js';
import { FileTarget, MemoryTarget, type Target } from './run/targets.js';
import { Call, type Eventually } from './sources/call.js';
import { localPath } from './sources/source-forms.js';
import { compile } from './stylesheets/compile.js';

/**
 * Applies one stylesheet to any number of documents. Calls may overlap: each has the parameters that it began with.
 * With no source, a transformation starts at the initial template.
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
    const importing = compile(stylesheet, this.#settings, this.#parameters).then(({ compiled }) => compiled);
    this.#importing = importing;
    try {
      const compiled = await importing;
      if (this.#importing === importing) this.#stylesheet = compiled;
    } finally {
      if (this.#importing === importing) this.#importing = undefined;
    }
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
  async transformToXML(source?: Source | null): Promise<string> {
    const running = this.#transform(source, new MemoryTarget());
    const { bytes, format } = running instanceof Promise ? await running : running;
    try {
      return decodeResult(bytes, format.encoding);
    } catch (error) {
      throw toXsltError(error, 'output');
    }
  }

  /** The result in the encoding of xsl:output. */
  async transformToBytes(source?: Source | null): Promise<Uint8Array> {
    const running = this.#transform(source, new MemoryTarget());
    return (running instanceof Promise ? await running : running).bytes;
  }

  /** The result as a DOM. One that is not a single element is wrapped in an element named `result`. */
  async transformToDoc(source?: Source | null): Promise<Document> {
    let document: unknown;
    await this.#transform(source, new MemoryTarget(), async (run, { output }) => {
      const { toDomDocument } = await import('./options/dom.js');
      run.divert((tree, root) => {
        document = toDomDocument(tree, root, { ...output, ...run.output });
      });
    });
    return document as Document;
  }

  /** Writes the result to a path or file: URL, whole or not at all, and returns the number of bytes. */
  async transformToURI(source: Source | null | undefined, target: string | URL): Promise<number> {
    let file: FileTarget;
    try {
      file = new FileTarget(localPath(target, 'the target'), this.#settings.access.createDirectories);
    } catch (error) {
      throw toXsltError(error, 'output');
    }
    await this.#transform(source, file);
    return file.byteCount;
  }

  #transform(given: Source | null | undefined, target: Target, prepare?: Preparation): Eventually<Run> {
    const source = given ?? undefined;
    const call = new Call(this.#settings, 'source');
    if (this.#stylesheet === undefined || this.#importing !== undefined || prepare !== undefined) {
      return this.#transformLater(call, source, target, prepare);
    }
    return new Run(call, this.#stylesheet, source, this.#parameters, target).perform();
  }

  async #transformLater(call: Call, source: Source | undefined, target: Target, prepare?: Preparation): Promise<Run> {
    const parameters = this.#parameters;
    const imported = await (this.#importing ?? this.#stylesheet);
    const [{ compiled }, opened] =
      imported === undefined
        ? await (await import('./stylesheets/associated.js')).compileAssociated(source as Source, call)
        : [{ compiled: imported }];
    const run = new Run(call, compiled, source, parameters, target);
    run.opened = opened;
    await call.attempt(() => prepare?.(run, compiled));
    return run.perform();
  }
}

type Preparation = (run: Run, stylesheet: CompiledStylesheet) => Promise<void>;
