import { asBuffer } from '#platform';
import type { CompiledStylesheet, CompileSettings } from '../backends/backend.js';
import { checkStylesheet } from '../backends/native.js';
import type { XsltError } from '../errors.js';
import { compiledStore } from '../resources/compiled-store.js';
import { isSameResource, ownCopy, type Resource } from '../resources/resource.js';
import { Call, now } from './call.js';
import { Dependencies } from './dependencies.js';
import { chooseEngine, loadBackend } from './engines.js';
import { toXsltError } from './failures.js';
import { functionsIdentity } from './function-table.js';
import type { Stylesheet } from './host-types.js';
import type { Settings } from './settings.js';
import { type OpenedSource, openSource } from './source.js';
import { DEFAULT_STYLESHEET_TTL, stylesheetCache } from './stylesheet-cache.js';
import type { Source } from './types.js';

interface Compilation {
  readonly compiled: CompiledStylesheet;
  readonly dependencies: Dependencies;
}

const unreadable = new WeakSet<object>();
const fingerprints = new WeakMap<Settings, string>();
/** The compilations under way, by key. They never reject. */
const flights = new Map<string, Promise<unknown>>();

/** Everything besides the text of the modules that can change what is compiled, or whether it may be. */
function fingerprintOf(settings: Settings): string {
  let fingerprint = fingerprints.get(settings);
  if (fingerprint === undefined) {
    const { engine, compat, lenient, profile, nativeOnly, catalogs, functions } = settings.options;
    const { limits, parse, access, searchPath, cache } = settings;
    const compiling = [engine, compat, lenient, profile, nativeOnly, functionsIdentity(functions), cache?.directory];
    fingerprint = JSON.stringify([
      compiling,
      Object.values({ ...limits, time: 0 }),
      parse,
      access,
      searchPath,
      catalogs,
    ]);
    fingerprints.set(settings, fingerprint);
  }
  return fingerprint;
}

export async function compileSettings({ options, cache }: Settings): Promise<CompileSettings> {
  const { functions, profile, lenient } = options;
  return {
    functions: functions && (await import('./functions.js')).defineFunctions(functions),
    profile,
    lenient,
    store: cache?.directory === undefined ? undefined : compiledStore(cache.directory),
  };
}

async function compileAnew(main: OpenedSource, call: Call): Promise<Compilation> {
  const engine = await call.attempt(() => chooseEngine(main, call));
  const settings = await compileSettings(call.settings);
  const compileWith = async (store: CompileSettings['store']): Promise<Compilation> => {
    const backend = await loadBackend(engine);
    return call.attempt(async () => {
      const dependencies = new Dependencies(call);
      try {
        return { compiled: await backend.compile(main.document, dependencies, { ...settings, store }), dependencies };
      } finally {
        dependencies.close();
      }
    });
  };
  const { sharedCompiler } = call.settings.options;
  return sharedCompiler ? sharedCompiler(`${engine} ${main.document.uri}`, compileWith) : compileWith(settings.store);
}

async function throughCache(main: OpenedSource, resource: Resource, call: Call): Promise<[Compilation, boolean]> {
  const ttl = call.settings.cache?.stylesheetTtl ?? DEFAULT_STYLESHEET_TTL;
  const content = main.isInline ? asBuffer(resource.bytes).toString('latin1') : '';
  const key = `${fingerprintOf(call.settings)}${resource.uri} ${content}`;
  if (flights.has(key)) await flights.get(key);
  const known = stylesheetCache.get(key, ttl);
  if (
    known &&
    isSameResource(known.main, resource) &&
    (await call.attempt(() => known.dependencies.areUnchanged(call)))
  ) {
    for (const warning of known.dependencies.warnings) call.report(warning);
    return [known, true];
  }
  const flight = compileAnew(main, call).then((compilation) => {
    stylesheetCache.put(key, { ...compilation, main: main.isInline ? ownCopy(resource) : resource }, ttl);
    return compilation;
  });
  const land = () => flights.delete(key);
  flights.set(key, flight.then(land, land));
  return [await flight, false];
}

/** Compiles what `open` gives, through the cache if it has bytes that can be compared. */
export async function compileOpened(call: Call, open: () => OpenedSource | Promise<OpenedSource>): Promise<Stylesheet> {
  const start = now();
  try {
    const opening = call.attempt(open);
    const main = opening instanceof Promise ? await opening : opening;
    const [{ compiled, dependencies }, cached] =
      main.resource !== undefined && main.format === 'xml' && call.settings.cache !== undefined
        ? await throughCache(main, main.resource, call)
        : [await compileAnew(main, call), false];
    const { files, remote } = call.loader;
    const all = cached ? [...new Set([...files, ...dependencies.files])] : files;
    return { uri: main.document.uri, compiled, cached, files: all, remote, milliseconds: now() - start };
  } catch (error) {
    throw toXsltError(error, 'stylesheet');
  }
}

/** Whether an error is that the main module could not be got, or is not XML. */
export const isUnreadableStylesheet = (error: object): boolean => unreadable.has(error);

function noteIfUnreadable(thrown: unknown, main: OpenedSource | undefined): XsltError {
  const error = toXsltError(thrown, 'stylesheet');
  const isNotXml = error.code === 'XML_MALFORMED' || error.code === 'XML_ENCODING';
  if (main === undefined || (isNotXml && error.uri === main.document.uri)) unreadable.add(error);
  return error;
}

export async function compile(source: Source, settings: Settings): Promise<Stylesheet> {
  const call = new Call(settings, 'stylesheet');
  let main: OpenedSource | undefined;
  try {
    const opened = await call.attempt(() => openSource(source, 'stylesheet', call));
    main = opened;
    return await compileOpened(call, () => opened);
  } catch (error) {
    throw noteIfUnreadable(error, main);
  }
}

/** Every static error. An engine other than the native one gives only the first. */
export async function check(source: Source, settings: Settings): Promise<XsltError[]> {
  const call = new Call(settings, 'stylesheet');
  const opening = call.attempt(() => openSource(source, 'stylesheet', call));
  const main = await Promise.resolve(opening).catch((error) => Promise.reject(noteIfUnreadable(error, undefined)));
  try {
    if ((await call.attempt(() => chooseEngine(main, call))) !== 'native') {
      await compileAnew(main, call);
      return [];
    }
    const compiling = await compileSettings(settings);
    const errors = await call.attempt(() => checkStylesheet(main.document, call, compiling));
    return errors.map((error) => noteIfUnreadable(error, main));
  } catch (error) {
    return [noteIfUnreadable(error, main)];
  }
}
