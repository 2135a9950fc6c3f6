import { now } from '#platform';
import { type Message, XsltError } from '../../engine/base/errors.js';
import type { Resource } from '../../engine/base/resource.js';
import type { Backend, CompiledStylesheet, CompileSettings, EngineName } from '../backends/backend.js';
import { nativeBackend } from '../backends/native.js';
import * as saxon from '../backends/saxon/backend.js'; // deferred
import * as xsltProcessor from '../backends/xslt-processor/backend.js'; // deferred
import * as xslt3 from '../backends/xslt3.js'; // deferred
import { complete, type Steps } from '../base/steps.js';
import { Recording } from '../loader/recording.js';
import type { Call } from '../sources/call.js';
import type { OpenedSource } from '../sources/source.js';
import { Dependencies } from './dependencies.js';
import * as outline from './labels/outline.js'; // deferred

/** What one engine made of a stylesheet. Nobody has been told yet, since another engine may be chosen. */
export interface Trial {
  readonly engine: EngineName;
  readonly outcome: CompiledStylesheet | XsltError;
  readonly dependencies: Dependencies;
  readonly warnings: readonly Message[];
  /** Why this engine was chosen, where that may surprise. */
  readonly reason?: Message;
  /** Those besides the main one. */
  readonly modules: readonly Resource[];
  /** Of work: on a busy machine, less than has passed. */
  readonly milliseconds: number;
}

function backendFor(engine: EngineName, { settings }: Call): Backend {
  if (engine === 'native') return settings.options.xsltVersion === '3.0' ? xslt3.xslt3Backend : nativeBackend;
  if (settings.options.outlinesOnly) return outline.outlineBackend;
  return engine === 'saxon' ? saxon.saxonBackend : xsltProcessor.xsltProcessorBackend;
}

function compileQuietly(engine: EngineName, main: OpenedSource, call: Call, settings: CompileSettings): Trial {
  const backend = backendFor(engine, call);
  const recording = new Recording(call);
  const start = now();
  const usage = process.cpuUsage();
  let outcome: Trial['outcome'];
  try {
    outcome = backend.compile(main.document, recording, settings);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    outcome = error;
  } finally {
    recording.close();
  }
  const { user, system } = process.cpuUsage(usage);
  const milliseconds = Math.min(now() - start, (user + system) / 1000);
  const { loads, warnings } = recording;
  const modules = loads.flatMap(({ reference, resource }) => (reference.purpose === 'stylesheet' && resource) || []);
  const dependencies = new Dependencies(recording, call.loader.files);
  return { engine, outcome, dependencies, warnings, modules, milliseconds };
}

export function* tryEngine(
  engine: EngineName,
  main: OpenedSource,
  call: Call,
  settings: CompileSettings,
): Steps<Trial> {
  if (engine !== 'native') call.requireWaiting(`the ${engine} engine`);
  const compile = (store: CompileSettings['store']) =>
    call.attempt(() => compileQuietly(engine, main, call, { ...settings, store }));
  const { sharedCompiler, outlinesOnly } = call.settings.options;
  if (sharedCompiler === undefined || (outlinesOnly && engine !== 'native')) return yield* compile(settings.store);
  return (yield sharedCompiler(`${engine} ${main.document.uri}`, (store) => complete(compile(store)))) as Trial;
}
