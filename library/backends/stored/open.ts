import { isSameResource, isUnchanged, ownCopy, type Resource } from '../../../engine/base/resource.js';
import type { CompileEnvironment } from '../../../engine/compiler/xslt/habits.js';
import { GeneratedProgram } from '../../../engine/compiler/xslt/program.js';
import { readStylesheet } from '../../../engine/compiler/xslt/read.js';
import type { Program } from '../../../engine/core/machine/program.js';
import type { DocumentSource } from '../../../engine/xml/document-source.js';
import { xmlSource } from '../../../engine/xml/parse.js';
import { RELEASE } from '../../base/release.js';
import { Recording, replaying } from '../../loader/recording.js';
import type { CompileSettings } from '../backend.js';
import { decodeEntry, type Entry, encodeEntry, FORMAT_VERSION } from './entry.js';
import { StoredProgram } from './program.js';

function keyOf({ uri }: Resource, { habits, limits, parse }: CompileEnvironment, settings: CompileSettings): string {
  const { functions = [], profile, optimize, lenient = false } = settings;
  const { version, arch } = process;
  // Neither the time limit nor XInclude in sources has a part in what is compiled.
  const reading = { ...limits, time: 0, ...parse, xinclude: undefined };
  const options = [habits.name, reading, [...functions], profile, optimize, lenient];
  return `native ${FORMAT_VERSION} ${JSON.stringify([uri, RELEASE, version, arch, options])}`;
}

/** Reads a stylesheet, or takes its compiled form from `settings.store` if none of its files has changed. */
export function openProgram(
  source: DocumentSource,
  environment: CompileEnvironment,
  settings: CompileSettings,
): Program {
  const { store } = settings;
  const main = source.resource;
  if (store === undefined || main === undefined || main.uri === '' || RELEASE === undefined) {
    return new GeneratedProgram(readStylesheet(source, environment, settings));
  }
  const { habits } = environment;
  const key = keyOf(main, environment, settings);
  const save = (entry: Entry): boolean => store.put(key, ...encodeEntry(entry)) !== false;

  const bytes = store.get(key);
  const found = bytes && decodeEntry(bytes);
  if (
    found !== undefined &&
    isSameResource(found.main, main) &&
    found.loads.every((load) => isUnchanged(load, environment.loader))
  ) {
    for (const warning of found.warnings) environment.report(warning);
    const read = (): GeneratedProgram =>
      new GeneratedProgram(
        readStylesheet(xmlSource(found.main, 'stylesheet'), replaying(environment, found.loads), settings),
      );
    return new StoredProgram(found, habits, settings, read, save);
  }

  const recording = new Recording(environment);
  const { loads, warnings } = recording;
  let program: GeneratedProgram;
  try {
    program = new GeneratedProgram(readStylesheet(source, recording, settings));
  } finally {
    recording.close();
    for (const warning of warnings) environment.report(warning);
  }
  const entry: Entry = { main: ownCopy(main), loads, warnings, manifest: program.manifest, bundles: [] };
  return new StoredProgram(entry, habits, settings, () => program, save);
}
