import { type Message, XsltError } from '../../engine/base/errors.js';
import type { Reference, Resource } from '../../engine/base/resource.js';
import type { CompileEnvironment } from '../../engine/compiler/xslt/habits.js';
import type { Backend, CompiledStylesheet, CompileSettings, EngineName } from '../backends/backend.js';
import { nativeBackend } from '../backends/native.js';
import { type Call, now } from '../sources/call.js';
import type { OpenedSource } from '../sources/source.js';
import { Dependencies } from './dependencies.js';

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

async function loadBackend(engine: EngineName): Promise<Backend> {
  if (engine === 'native') return nativeBackend;
  if (engine === 'saxon') return (await import('../backends/saxon/backend.js')).saxonBackend;
  return (await import('../backends/xslt-processor/backend.js')).xsltProcessorBackend;
}

async function compileQuietly(
  engine: EngineName,
  main: OpenedSource,
  call: Call,
  settings: CompileSettings,
): Promise<Trial> {
  const backend = await loadBackend(engine);
  const dependencies = new Dependencies(call);
  const warnings: Message[] = [];
  const modules: Resource[] = [];
  const load = (reference: Reference): Resource => {
    const resource = dependencies.loader.load(reference);
    if (reference.purpose === 'stylesheet') modules.push(resource);
    return resource;
  };
  const { limits, habits, parse } = call;
  const environment: CompileEnvironment = {
    limits,
    habits,
    parse,
    loader: { load },
    report: (each) => warnings.push(each),
  };
  const start = now();
  const usage = process.cpuUsage();
  let outcome: Trial['outcome'];
  try {
    outcome = await backend.compile(main.document, environment, settings);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    outcome = error;
  } finally {
    dependencies.close();
  }
  const { user, system } = process.cpuUsage(usage);
  const milliseconds = Math.min(now() - start, (user + system) / 1000);
  return { engine, outcome, dependencies, warnings: [...warnings], modules, milliseconds };
}

export async function tryEngine(
  engine: EngineName,
  main: OpenedSource,
  call: Call,
  settings: CompileSettings,
): Promise<Trial> {
  const compile = (store: CompileSettings['store']) =>
    call.attempt(() => compileQuietly(engine, main, call, { ...settings, store }));
  const { sharedCompiler } = call.settings.options;
  return sharedCompiler ? sharedCompiler(`${engine} ${main.document.uri}`, compile) : compile(settings.store);
}
