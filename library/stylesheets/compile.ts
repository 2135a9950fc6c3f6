import { asBuffer } from '#platform';
import { XsltError } from '../../engine/base/errors.js';
import { isSameResource, ownCopy, type Resource } from '../../engine/base/resource.js';
import { checkStylesheet } from '../../engine/compiler/xslt/read.js';
import type { CompiledStylesheet, CompileSettings } from '../backends/backend.js';
import { toXsltError } from '../base/errors.js';
import { compiledStore } from '../cache/compiled-store.js';
import { functionsIdentity } from '../options/function-table.js';
import type { Stylesheet } from '../options/host-types.js';
import type { Settings } from '../options/settings.js';
import type { Source } from '../options/types.js';
import { Call, now } from '../sources/call.js';
import { type OpenedSource, openSource } from '../sources/source.js';
import type { Dependencies } from './dependencies.js';
import { tryChosenEngine } from './engines.js';
import { DEFAULT_STYLESHEET_TTL, stylesheetCache } from './stylesheet-cache.js';

interface Compilation {
  readonly compiled: CompiledStylesheet;
  readonly dependencies: Dependencies;
}

type Parameters = CompileSettings['parameters'];

const unreadable = new WeakSet<object>();
const fingerprints = new WeakMap<Settings, string>();
/** The compilations under way, by key. They never reject. */
const flights = new Map<string, Promise<unknown>>();

/** Everything besides the text of the modules that can change what is compiled, or whether it may be. */
function fingerprintOf(settings: Settings): string {
  let fingerprint = fingerprints.get(settings);
  if (fingerprint === undefined) {
    const { engine, compat, lenient, profile, nativeOnly, distrustsParameters, catalogs, functions } = settings.options;
    const { limits, parse, access, searchPath, cache } = settings;
    const compiling = [engine, compat, lenient, profile, nativeOnly, functionsIdentity(functions), cache?.directory];
    fingerprint = JSON.stringify([
      compiling,
      distrustsParameters,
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
  const { functions, profile, lenient, distrustsParameters } = options;
  return {
    functions: functions && (await import('../options/functions.js')).defineFunctions(functions),
    profile,
    lenient,
    distrustsParameters,
    store: cache?.directory === undefined ? undefined : compiledStore(cache.directory),
  };
}

async function compileAnew(main: OpenedSource, call: Call, parameters: Parameters): Promise<Compilation> {
  const settings = { ...(await compileSettings(call.settings)), parameters };
  const { outcome, dependencies, reason, warnings } = await tryChosenEngine(main, call, settings);
  dependencies.warnings.push(...(reason ? [reason] : []), ...warnings);
  for (const warning of dependencies.warnings) call.report(warning);
  if (outcome instanceof XsltError) throw outcome;
  return { compiled: outcome, dependencies };
}

async function throughCache(
  main: OpenedSource,
  resource: Resource,
  call: Call,
  parameters: Parameters,
): Promise<[Compilation, boolean]> {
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
  const flight = compileAnew(main, call, parameters).then((compilation) => {
    stylesheetCache.put(key, { ...compilation, main: main.isInline ? ownCopy(resource) : resource }, ttl);
    return compilation;
  });
  const land = () => flights.delete(key);
  flights.set(key, flight.then(land, land));
  return [await flight, false];
}

/** Compiles what `open` gives, through the cache if it has bytes that can be compared. */
export async function compileOpened(
  call: Call,
  open: () => OpenedSource | Promise<OpenedSource>,
  parameters?: Parameters,
): Promise<Stylesheet> {
  const start = now();
  try {
    const opening = call.attempt(open);
    const main = opening instanceof Promise ? await opening : opening;
    const [{ compiled, dependencies }, cached] =
      main.resource !== undefined && main.format === 'xml' && call.settings.cache !== undefined
        ? await throughCache(main, main.resource, call, parameters)
        : [await compileAnew(main, call, parameters), false];
    const { files, remote } = call.loader;
    const all = cached ? [...new Set([...files, ...dependencies.files])] : files;
    const { warnings } = dependencies;
    return { uri: main.document.uri, compiled, cached, warnings, files: all, remote, milliseconds: now() - start };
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

export async function compile(source: Source, settings: Settings, parameters?: Parameters): Promise<Stylesheet> {
  const call = new Call(settings, 'stylesheet');
  let main: OpenedSource | undefined;
  try {
    const opened = await call.attempt(() => openSource(source, 'stylesheet', call));
    main = opened;
    return await compileOpened(call, () => opened, parameters);
  } catch (error) {
    throw noteIfUnreadable(error, main);
  }
}

/** Every static error. An engine other than the native one gives only the first. */
export async function check(source: Source, settings: Settings, parameters?: Parameters): Promise<XsltError[]> {
  const call = new Call(settings, 'stylesheet');
  const opening = call.attempt(() => openSource(source, 'stylesheet', call));
  const main = await Promise.resolve(opening).catch((error) => Promise.reject(noteIfUnreadable(error, undefined)));
  try {
    const compiling = { ...(await compileSettings(settings)), lenient: false, parameters, isCheck: true };
    const { engine, outcome, reason, warnings } = await tryChosenEngine(main, call, compiling);
    if (reason !== undefined) call.report(reason);
    if (engine !== 'native') {
      for (const warning of warnings) call.report(warning);
      return outcome instanceof XsltError ? [noteIfUnreadable(outcome, main)] : [];
    }
    const errors = await call.attempt(() => checkStylesheet(main.document, call, compiling));
    return errors.map((error) => noteIfUnreadable(error, main));
  } catch (error) {
    return [noteIfUnreadable(error, main)];
  }
}
