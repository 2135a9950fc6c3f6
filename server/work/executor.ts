import type { Message } from '../../engine/host.js';
import { isMissingSource } from '../../engine/run.js';
import type { ErrorData } from '../../library/base/errors.js';
import { uploadUri } from '../../library/files/uris.js';
import type { HostOptions, SharedCompiler, Stylesheet } from '../../library/options/host-types.js';
import type { Source } from '../../library/options/types.js';
import type { Fetcher, RemoteStatus } from '../../library/remote/remote-types.js';
import { Host } from '../../library/run/host.js';
import { chainOf, inStep } from '../../library/stylesheets/chain.js';
import { badRequest, noDocument, PART_HINT } from '../base/problem.js';
import type { Settings } from '../settings/settings.js';
import { Concealer, uploadName } from './conceal.js';
import { NamedStylesheets } from './named.js';
import { conversionResult, inEnvelope, jsonResult, queryResult, runResult } from './results.js';
import type { Answer, Input, Success, Task, Upload } from './task.js';
import { validationResult } from './validation.js';

export type WorkSettings = Pick<Settings, 'stylesheets' | 'allowRemote' | 'clientEngines' | 'stylesheetTtl' | 'limits'>;

/** Messages past this many characters in all are dropped; each counts for a hundred more than its text. */
const MESSAGE_ROOM = 1_000_000;
const MAXIMUM_FINDINGS = 1000;
const MAXIMUM_MISSING = 1000;
/** The TTL of a named stylesheet, which is kept for as long as its files stay the same. */
const UNTIL_CHANGED = Number.MAX_SAFE_INTEGER;
const NATIVE_ONLY =
  'that engine can reach files, URLs and JavaScript outside the access rules, so it runs only the stylesheets of ' +
  '--stylesheets (leave out engine, or have the operator set --client-engines)';

function sourceOf(input: Input | undefined, format?: Task['from']): Source {
  if (input === undefined) throw noDocument();
  if ('url' in input) return { url: input.url, format };
  return {
    bytes: input.bytes,
    baseURI: uploadUri(input.name),
    charset: input.charset,
    mediaType: input.mediaType,
    format,
  };
}

/** A part with any other name than xsl, such as xslt, is only a file that the stylesheet may read. */
function sideStylesheetHint({ files, source }: Task): string | undefined {
  const main = source !== undefined && 'name' in source ? source.name : undefined;
  const isStylesheet = ({ name, bytes }: Upload): boolean =>
    /\.xslt?$/i.test(name) || Buffer.from(bytes.subarray(0, 4096)).includes('/XSL/Transform');
  const file = files?.find((each) => each.name !== main && isStylesheet(each));
  return file && `${JSON.stringify(file.name.slice(0, 100))} was taken for a file to import: ${PART_HINT}`;
}

function tailored(host: Host, { options, files, packages: names }: Task): Host {
  if (options === undefined && files === undefined) return host;
  const packages = names && files?.filter(({ name }) => names.includes(name)).map((file) => sourceOf(file, 'xml'));
  return host.with({ ...options, packages, uploads: files && new Map(files.map(({ name, bytes }) => [name, bytes])) });
}

/** Carries out tasks under the service's access rules, one at a time. */
export class Executor {
  readonly concealer: Concealer;
  private readonly named: NamedStylesheets;
  private readonly hosts: Record<'client' | 'operator' | 'bundled' | 'chain', Host>;
  /** Named stylesheets that were checked against their files after the present tasks arrived. */
  private readonly current = new Map<string, [Host, Stylesheet]>();
  private messages: Message[] | undefined;
  private room = 0;
  private missing: string[] | undefined;
  private fetched: RemoteStatus[] | undefined;

  constructor(settings: WorkSettings, fetcher: Fetcher, sharedCompiler?: SharedCompiler) {
    this.named = new NamedStylesheets(settings.stylesheets);
    this.concealer = new Concealer(this.named);
    const hostReading = (folder: string | undefined, nativeOnly?: string) =>
      new Host({
        access: { readFiles: folder ? [folder] : false, writeFiles: false, network: settings.allowRemote ?? [] },
        cache: { stylesheetTtl: folder ? UNTIL_CHANGED : settings.stylesheetTtl },
        sharedCompiler: folder ? sharedCompiler : undefined,
        catalogs: false,
        lenient: true,
        limits: settings.limits,
        onMessage: this.onMessage,
        onLoad: this.onLoad,
        nativeOnly,
        distrustsParameters: folder !== undefined && !settings.clientEngines,
        isSupervised: true,
        fetcher: this.noting(fetcher),
      });
    const folders = [settings.stylesheets ?? [], this.named.bundledFolder].flat();
    this.hosts = {
      client: hostReading(undefined, settings.clientEngines ? undefined : NATIVE_ONLY),
      operator: hostReading(settings.stylesheets),
      bundled: hostReading(this.named.bundledFolder),
      // Its steps are compiled by the other hosts. Those that a client sent are not local, so they still read no file.
      chain: hostReading(settings.stylesheets).with({
        access: { readFiles: folders, writeFiles: false, network: settings.allowRemote ?? [] },
      }),
    };
  }

  /** Call it when new tasks have arrived, so that they see the files as they are now. */
  refresh(): void {
    this.current.clear();
  }

  async perform(task: Task): Promise<Answer> {
    this.forget();
    try {
      const result = await this[task.action](task);
      const { messages, missing } = this;
      const success = messages || missing ? { ...result, messages, missing } : result;
      return task.envelope ? inEnvelope(success) : success;
    } catch (error) {
      const { problem, cause } = this.concealer.failure(isMissingSource(error) ? noDocument() : error);
      return { problem: { ...problem, messages: this.messages }, cause, missing: this.missing };
    }
  }

  private forget(): void {
    this.messages = undefined;
    this.missing = undefined;
    this.fetched = undefined;
    this.room = MESSAGE_ROOM;
  }

  private noting(fetcher: Fetcher): Fetcher {
    return async (request) => {
      const reply = await fetcher(request);
      this.fetched ??= [];
      this.fetched.push({ url: reply.url, status: reply.status, age: reply.age });
      return reply;
    };
  }

  private readonly onMessage = (message: Message): void => {
    if (this.room <= 0) return;
    this.messages ??= [];
    this.messages.push(this.concealer.message({ ...message, text: message.text.slice(0, this.room) }));
    this.room -= message.text.length + 100;
    if (this.room <= 0) this.messages.push({ kind: 'warning', text: 'the rest of the messages is left out' });
  };

  private readonly onLoad: HostOptions['onLoad'] = ({ uri, failed }) => {
    const name = failed ? uploadName(uri) : undefined;
    if (name === undefined) return;
    this.missing ??= [];
    if (this.missing.length < MAXIMUM_MISSING) this.missing.push(name);
  };

  private locate(task: Task): [Host, Source] {
    const { stylesheet } = task;
    if (stylesheet === undefined) throw badRequest('there is no stylesheet', sideStylesheetHint(task));
    if (!('named' in stylesheet)) return [tailored(this.hosts.client, task), sourceOf(stylesheet, 'xml')];
    const { path, bundled } = this.named.get(stylesheet.named);
    return [tailored(bundled ? this.hosts.bundled : this.hosts.operator, task), { file: path }];
  }

  private async compile(task: Task): Promise<[Host, Stylesheet]> {
    const { stylesheet, options, files } = task;
    const name = stylesheet && 'named' in stylesheet && !options && !files ? stylesheet.named : undefined;
    const known = name === undefined ? undefined : this.current.get(name);
    if (known !== undefined) return known;
    const [host, location] = this.locate(task);
    const compiled = await host.compile(location);
    const isQuiet = compiled.cached && this.messages === undefined;
    if (name !== undefined && isQuiet) this.current.set(name, [host, { ...compiled, milliseconds: 0 }]);
    return [host, compiled];
  }

  /** The stylesheet of an uploaded document's xml-stylesheet is another upload or, failing that, a named one. */
  private async compileAssociated(task: Task, source: Source): Promise<[Host, Stylesheet]> {
    const host = tailored(this.hosts.client, task);
    try {
      return [host, await host.compileFor(source)];
    } catch (error) {
      const { code, phase, line, hint } = error as Partial<ErrorData>;
      if (code === 'NO_STYLESHEET') throw Object.assign(error as Error, { hint: sideStylesheetHint(task) ?? hint });
      const named = this.missing?.at(-1);
      const isMainModule = code === 'NOT_FOUND' && phase === 'stylesheet' && line === undefined;
      if (!isMainModule || named === undefined || this.named.find(named) === undefined) throw error;
      this.forget();
      return this.compile({ ...task, stylesheet: { named } });
    }
  }

  private async compileChain(first: Stylesheet, task: Task): Promise<[Host, Stylesheet]> {
    const steps = [first];
    for (const named of task.laterSteps ?? []) {
      const stylesheet = task.files?.find(({ name }) => uploadUri(name) === uploadUri(named)) ?? { named };
      const compiling = this.compile({ ...task, stylesheet });
      steps.push((await compiling.catch((error) => Promise.reject(inStep(error, steps.length))))[1]);
    }
    return [tailored(this.hosts.chain, task), chainOf(steps)];
  }

  /** Whatever was sent may read no file, even under the operator's host: only a local file may. */
  private schemasOf(task: Task): [Host, Source[]] {
    const { schemas: names = [], phase } = task.validation ?? {};
    const sent = names.map((name) => task.files?.find((file) => file.name === name));
    const schemas = names.map((name, index) =>
      sent[index] ? sourceOf(sent[index], 'xml') : { file: this.named.schema(name) },
    );
    const host = tailored(sent.includes(undefined) ? this.hosts.operator : this.hosts.client, task);
    return [host.with({ schema: schemas, phase, maxFindings: MAXIMUM_FINDINGS }), schemas];
  }

  private validate(task: Task): Promise<Success> {
    return validationResult(...this.schemasOf(task), sourceOf(task.source, task.from), task, this.concealer);
  }

  private async transform(task: Task): Promise<Success> {
    const source = task.source && sourceOf(task.source, task.from);
    if (task.validation !== undefined) await this.schemasOf(task)[0].requireValid(source ?? sourceOf(undefined));
    const first = await (task.stylesheet
      ? this.compile(task)
      : this.compileAssociated(task, source ?? sourceOf(undefined)));
    const [host, stylesheet] = task.laterSteps === undefined ? first : await this.compileChain(first[1], task);
    const parameters = task.parameters && new Map(task.parameters);
    const options = { parameters, declared: stylesheet.compiled.parameters, collectSecondary: true };
    return runResult(stylesheet, await host.run(stylesheet, source, options));
  }

  private async convert(task: Task): Promise<Success> {
    return conversionResult(await tailored(this.hosts.client, task).convert(sourceOf(task.source, task.from)));
  }

  private async query(task: Task): Promise<Success> {
    if (task.query === undefined) throw badRequest('there is no expression');
    const { expression, ...options } = task.query;
    const variables = Object.fromEntries(task.parameters ?? []) as Record<string, string>;
    const host = tailored(this.hosts.client, task);
    const value = await host.query(sourceOf(task.source, task.from), expression, { ...options, variables });
    return { ...queryResult(value, options.as === 'json'), remote: this.fetched };
  }

  private async check(task: Task): Promise<Success> {
    const [host, location] = this.locate(task);
    const problems = (await host.check(location)).map((error) => this.concealer.failure(error).problem);
    return jsonResult({ errors: problems.map(({ status, ...error }) => error) });
  }

  private async preload(task: Task): Promise<Success> {
    await this.compile(task);
    return jsonResult({});
  }

  private async describe(task: Task): Promise<Success> {
    const [host, location] = this.locate(task);
    const { compiled } = await host.compile(location);
    const { method, mediaType, encoding } = compiled.output;
    return jsonResult({ engine: compiled.engine, method, mediaType, encoding, parameters: compiled.parameters });
  }
}
