import { type Message, type Resource, XsltError } from '../../engine/host.js';
import type { Backend, CompiledStylesheet, CompileSettings, EngineName } from '../backends/backend.js';
import { nativeBackend } from '../backends/native.js';
import * as saxon from '../backends/saxon/backend.js'; // deferred
import * as xsltProcessor from '../backends/xslt-processor/backend.js'; // deferred
import * as xslt3 from '../backends/xslt3/backend.js'; // deferred
import { complete, type Steps } from '../base/steps.js';
import { Recording } from '../loader/recording.js';
import type { Call } from '../sources/call.js';
import type { OpenedSource } from '../sources/source.js';
import { Dependencies } from './dependencies.js';

/** What one engine made of a stylesheet. Nobody has been told yet, since another engine may be chosen. */
export interface Trial {
  readonly backend: Backend;
  readonly outcome: CompiledStylesheet | XsltError;
  readonly dependencies: Dependencies;
  readonly warnings: readonly Message[];
  /** Why this engine was chosen, where that may surprise. */
  readonly reason?: Message;
  /** Those besides the main one. */
  readonly modules: readonly Resource[];
}

/** An engine, or one of the native engine's compilers. */
export type Contender = Exclude<EngineName, 'native'> | '1.0' | '3.0';

function backendFor(contender: Contender): Backend {
  if (contender === '1.0') return nativeBackend;
  if (contender === '3.0') return xslt3.xslt3Backend;
  return contender === 'saxon' ? saxon.saxonBackend : xsltProcessor.xsltProcessorBackend;
}

function compileQuietly(backend: Backend, main: OpenedSource, call: Call, settings: CompileSettings): Trial {
  const recording = new Recording(call);
  let outcome: Trial['outcome'];
  try {
    outcome = backend.compile(main.document, recording, settings);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    outcome = error;
  } finally {
    recording.close();
  }
  const { loads, warnings } = recording;
  const modules = loads.flatMap(({ reference, resource }) => (reference.purpose === 'stylesheet' && resource) || []);
  const dependencies = new Dependencies(recording, call.loader.files);
  return { backend, outcome, dependencies, warnings, modules };
}

export function* tryEngine(name: Contender, main: OpenedSource, call: Call, settings: CompileSettings): Steps<Trial> {
  if (name !== '1.0' && name !== '3.0') call.requireWaiting(`the ${name} engine`);
  const { sharedCompiler } = call.settings.options;
  const isAwaited = sharedCompiler !== undefined && name === '3.0';
  const compile = (store: CompileSettings['store']) =>
    call.attempt(() => compileQuietly(backendFor(name), main, call, { ...settings, store, isAwaited }));
  if (sharedCompiler === undefined) return yield* compile(settings.store);
  return (yield sharedCompiler(`${name} ${main.document.uri}`, (store) => complete(compile(store)))) as Trial;
}
