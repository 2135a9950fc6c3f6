import { type DocumentSource, xmlSource } from '../../../engine/documents.js';
import { isSameResource, isUnchanged, ownCopy, type Resource } from '../../../engine/host.js';
import type { Program } from '../../../engine/run.js';
import { type CompileEnvironment, extensionOf } from '../../../engine/xslt1.js';
import { RELEASE } from '../../base/release.js';
import { Recording, replaying } from '../../loader/recording.js';
import type { CompileSettings } from '../backend.js';
import { staticKey, staticValuesOf } from '../static-values.js';
import type { Compiler, SourceProgram } from './compiler.js';
import { decodeEntry, type Entry, encodeEntry, FORMAT_VERSION } from './entry.js';
import { StoredProgram } from './program.js';

function keyOf(
  files: readonly Resource[],
  { habits, limits, parse }: CompileEnvironment,
  { functions, profile, marks, optimize, lenient = false, distrustsParameters }: CompileSettings,
): string {
  const { version, arch } = process;
  // Neither the time limit nor XInclude in sources has a part in what is compiled.
  const reading = { ...limits, time: 0, ...parse, xinclude: undefined };
  const options = [
    habits.name,
    reading,
    [...(functions ?? [])],
    profile,
    optimize,
    lenient,
    distrustsParameters,
    marks,
  ];
  return `${FORMAT_VERSION} ${JSON.stringify([...files.map(({ uri }) => uri), RELEASE, version, arch, options])}`;
}

const isNamed = (file: Resource | undefined): file is Resource => file !== undefined && file.uri !== '';

/** Undefined for a stylesheet with no static parameters. */
function valuesFor({ manifest: { staticParameters: names } }: Pick<Entry, 'manifest'>, settings: CompileSettings) {
  return names?.length ? staticKey(names, settings.parameters) : undefined;
}

/**
 * Reads a stylesheet, or takes its compiled form from `settings.store` if none of its files has changed. The first
 * entry of a stylesheet tells which parameters are static, and those for other values have the values in their keys.
 */
export function openProgram(
  compiler: Compiler,
  source: DocumentSource,
  environment: CompileEnvironment,
  settings: CompileSettings,
): { program: Program; isOnlyLabelled?: boolean } {
  const { store } = settings;
  const files = [source, ...(settings.packages ?? [])].map(({ resource }) => resource);
  if (store === undefined || !files.every(isNamed) || RELEASE === undefined) {
    return { program: compiler.read(source, environment, settings) };
  }
  const { habits } = environment;
  let key = `${compiler.name} ${keyOf(files, environment, settings)}`;
  const open = (entry: Entry, read: () => SourceProgram) => {
    const save = (changed: Entry): boolean => store.put(key, ...encodeEntry(changed)) !== false;
    const extension: Program['extension'] = (uri, local) => extensionOf(settings, habits, uri, local);
    const program = new StoredProgram(entry, { ...compiler.runtime(habits), extension }, read, save);
    return { program, isOnlyLabelled: entry.isOnlyLabelled };
  };
  const find = (): Entry | undefined => {
    const bytes = store.get(key);
    const entry = bytes && decodeEntry(bytes);
    const isOfFiles =
      entry && [entry.main, ...(entry.packages ?? [])].every((old, at) => isSameResource(old, files[at]));
    return isOfFiles ? entry : undefined;
  };

  let found = find();
  if (found !== undefined && found.staticValues !== valuesFor(found, settings)) {
    key += valuesFor(found, settings);
    found = find();
  }
  if (
    found !== undefined &&
    found.staticValues === valuesFor(found, settings) &&
    found.loads.every((load) => isUnchanged(load, environment.loader))
  ) {
    for (const warning of found.warnings) environment.report(warning);
    const { main, loads, packages = [], manifest } = found;
    const [first, ...others] = [main, ...packages].map((file) => xmlSource(file, 'stylesheet'));
    const parameters = staticValuesOf(manifest.staticParameters ?? [], settings.parameters);
    const again = { ...settings, packages: others, parameters };
    return open(found, () => compiler.read(first, replaying(environment, loads), again));
  }

  const recording = new Recording(environment);
  const { loads, warnings } = recording;
  let program: SourceProgram;
  try {
    program = compiler.read(source, recording, settings);
  } finally {
    recording.close();
    for (const warning of warnings) environment.report(warning);
  }
  const [main, ...packages] = files.map(ownCopy);
  const entry: Entry = {
    main,
    loads,
    warnings,
    manifest: program.manifest,
    bundles: [],
    packages: packages.length > 0 ? packages : undefined,
    staticValues: valuesFor(program, settings),
    isOnlyLabelled: settings.isOnlyLabelled?.(source, environment),
  };
  const opened = open(entry, () => program);
  if (settings.isAwaited) opened.program.precompile(compiler);
  return opened;
}
