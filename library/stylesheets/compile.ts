import { asBuffer, environmentVariable, now } from '#platform';
import type { DocumentSource } from '../../engine/documents.js';
import { isSameResource, ownCopy, type Resource, XsltError } from '../../engine/host.js';
import type { CompileSettings } from '../backends/backend.js';
import { unlessAborted } from '../base/abort.js';
import { toXsltError } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import { compiledStore } from '../cache/compiled-store.js';
import { functionsIdentity } from '../options/function-table.js';
import * as userFunctions from '../options/functions.js'; // deferred
import type { Stylesheet } from '../options/host-types.js';
import type { Settings } from '../options/settings.js';
import type { Source } from '../options/types.js';
import type { Call } from '../sources/call.js';
import { loadSource, type OpenedSource } from '../sources/source.js';
import { tryChosenEngine } from './engines.js';
import { type CachedStylesheet, DEFAULT_STYLESHEET_TTL, stylesheetCache } from './stylesheet-cache.js';

type Compilation = Omit<CachedStylesheet, 'main' | 'packages'>;

type Parameters = CompileSettings['parameters'];

const unreadable = new WeakSet<object>();
const fingerprints = new WeakMap<Settings, string>();
/** The compilations under way, by key. They never reject. */
const flights = new Map<string, Promise<unknown>>();

function marksOf({ options, limits }: Settings): CompileSettings['marks'] {
  return options.profilesLines ? 'time' : limits.time < Number.POSITIVE_INFINITY ? 'place' : undefined;
}

/** Everything besides the text of the modules that can change what is compiled, or whether it may be. */
export function fingerprintOf(settings: Settings): string {
  let fingerprint = fingerprints.get(settings);
  if (fingerprint === undefined) {
    const { engine, compat, lenient, profile, nativeOnly, distrustsParameters, catalogs, functions } = settings.options;
    const { limits, parse, access, searchPath, cache } = settings;
    const compiling = [engine, compat, lenient, profile, nativeOnly, functionsIdentity(functions), cache?.directory];
    fingerprint = JSON.stringify([
      compiling,
      distrustsParameters,
      marksOf(settings),
      settings.options.xsltVersion,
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

export function compileSettings(settings: Settings): CompileSettings {
  const { options, cache } = settings;
  const { functions, profile, coverage, lenient, distrustsParameters } = options;
  return {
    optimize: environmentVariable('XSLTKIT_OPTIMISE') === '0' ? false : undefined,
    functions: functions && userFunctions.defineFunctions(functions),
    profile,
    marks: marksOf(settings),
    coverage,
    lenient,
    distrustsParameters,
    store: cache?.directory === undefined ? undefined : compiledStore(cache.directory),
  };
}

type Inputs = Pick<CompileSettings, 'parameters'> & { readonly packages: readonly DocumentSource[] };

function* loadPackages(call: Call): Steps<DocumentSource[]> {
  const packages: DocumentSource[] = [];
  for (const each of call.settings.options.packages ?? [])
    packages.push((yield* loadSource(each, 'stylesheet', call)).document);
  return packages;
}

function* compileAnew(main: OpenedSource, call: Call, inputs: Inputs): Steps<Compilation> {
  const settings = { ...compileSettings(call.settings), ...inputs };
  const { outcome, dependencies, reason, warnings: given } = yield* tryChosenEngine(main, call, settings);
  const warnings = reason === undefined ? given : [reason, ...given];
  for (const warning of warnings) call.report(warning);
  if (outcome instanceof XsltError) throw outcome;
  return { compiled: outcome, dependencies, warnings };
}

function* throughCache(
  main: OpenedSource,
  resource: Resource,
  call: Call,
  inputs: Inputs,
): Steps<[Compilation, boolean]> {
  const ttl = call.settings.cache?.stylesheetTtl ?? DEFAULT_STYLESHEET_TTL;
  const content = main.isInline ? asBuffer(resource.bytes).toString('latin1') : '';
  const packages = inputs.packages.map((each) => each.resource as Resource);
  const key = `${fingerprintOf(call.settings)}${packages.map(({ uri }) => `${uri}\n`)}${resource.uri} ${content}`;
  const earlier = flights.get(key);
  if (earlier !== undefined && call.mayWait) yield unlessAborted(earlier, call.settings.options.signal);
  const known = stylesheetCache.get(key, ttl);
  if (
    known &&
    isSameResource(known.main, resource) &&
    packages.every((each, index) => isSameResource(each, known.packages?.[index])) &&
    (yield* call.attempt(() => known.dependencies.areUnchanged(call)))
  ) {
    if (known.compiled.engine !== 'native') call.requireWaiting(`the ${known.compiled.engine} engine`);
    for (const warning of known.warnings) call.report(warning);
    return [known, true];
  }
  let land = (): void => {};
  flights.set(
    key,
    new Promise<void>((resolve) => {
      land = resolve;
    }),
  );
  try {
    const compilation = yield* compileAnew(main, call, inputs);
    stylesheetCache.put(
      key,
      { ...compilation, main: main.isInline ? ownCopy(resource) : resource, packages: packages.map(ownCopy) },
      ttl,
    );
    return [compilation, false];
  } finally {
    flights.delete(key);
    land();
  }
}

/** Compiles through the cache if it has bytes that can be compared. */
export function* compileOpened(call: Call, main: OpenedSource, parameters?: Parameters): Steps<Stylesheet> {
  const start = now();
  const packages = yield* loadPackages(call);
  const mayCache =
    call.settings.cache !== undefined &&
    call.settings.options.coverage === undefined &&
    packages.every(({ resource }) => resource !== undefined);
  try {
    const [{ compiled, dependencies, warnings }, cached] =
      main.resource !== undefined && main.format === 'xml' && mayCache
        ? yield* throughCache(main, main.resource, call, { parameters, packages })
        : [yield* compileAnew(main, call, { parameters, packages }), false];
    const { files, remote } = call.loader;
    const all = cached ? [...new Set([...files, ...dependencies.files])] : files;
    return { uri: main.document.uri, compiled, cached, warnings, files: all, remote, milliseconds: now() - start };
  } catch (error) {
    throw toXsltError(error, 'stylesheet');
  }
}

/** Whether an error is that the main module could not be got, or is not XML. */
export const isUnreadableStylesheet = (error: object): boolean => unreadable.has(error);

export function noteIfUnreadable(thrown: unknown, main: OpenedSource | undefined): XsltError {
  const error = toXsltError(thrown, 'stylesheet');
  const isNotXml = error.code === 'XML_MALFORMED' || error.code === 'XML_ENCODING';
  if (main === undefined || (isNotXml && error.uri === main.document.uri)) unreadable.add(error);
  return error;
}

function* loadMain(source: Source, call: Call): Steps<OpenedSource> {
  try {
    return yield* loadSource(source, 'stylesheet', call);
  } catch (error) {
    throw noteIfUnreadable(error, undefined);
  }
}

export function* compile(source: Source, call: Call, parameters?: Parameters): Steps<Stylesheet> {
  const main = yield* loadMain(source, call);
  try {
    return yield* compileOpened(call, main, parameters);
  } catch (error) {
    throw noteIfUnreadable(error, main);
  }
}

/** Every static error. An engine other than the native one gives only the first. */
export function* check(source: Source, call: Call, parameters?: Parameters): Steps<XsltError[]> {
  const main = yield* loadMain(source, call);
  try {
    const packages = yield* loadPackages(call);
    const compiling = { ...compileSettings(call.settings), lenient: false, parameters, packages, isCheck: true };
    const {
      backend: { check: errorsOf },
      outcome,
      reason,
      warnings,
    } = yield* tryChosenEngine(main, call, compiling);
    if (reason !== undefined) call.report(reason);
    if (errorsOf === undefined) {
      for (const warning of warnings) call.report(warning);
      return outcome instanceof XsltError ? [noteIfUnreadable(outcome, main)] : [];
    }
    const errors = yield* call.attempt(() => errorsOf(main.document, call, compiling));
    return errors.map((error) => noteIfUnreadable(error, main));
  } catch (error) {
    return [noteIfUnreadable(error, main)];
  }
}
