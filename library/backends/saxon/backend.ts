import { XsltError } from '../../../engine/host.js';
import type { RunEnvironment } from '../../../engine/run.js';
import type { Backend, CompiledStylesheet, CompileSettings } from '../backend.js';
import { declaredParameters, entriesOf, staticParametersOf } from '../foreign/declarations.js';
import { type ParsedDocument, readDocument } from '../foreign/documents.js';
import { staticValuesOf } from '../static-values.js';
import { withVariants } from '../variants.js';
import { compile } from './compile.js';
import { linked, type Sef } from './library.js';
import { run } from './run.js';
import { dropOldVersions, numberResultDocuments, principalSettings } from './serialization.js';

function runnable(sef: Sef, modules: ParsedDocument[], staticParameters: string[]): CompiledStylesheet {
  const output = principalSettings(sef);
  const resultDocuments = numberResultDocuments(sef);
  dropOldVersions(sef);
  const program = { sef: linked(sef), modules, output, resultDocuments, entries: entriesOf(modules) };
  const parameters = declaredParameters(modules);
  return { engine: 'saxon', output, parameters, staticParameters, run: (job) => run(program, job) };
}

/** Only reading a module shows which parameters it makes static, so it compiles again if it finds one that is given. */
function compileWhole(
  main: ParsedDocument,
  names: Set<string>,
  environment: RunEnvironment,
  settings: CompileSettings,
): CompiledStylesheet {
  const valuesAfter = (modules: readonly ParsedDocument[]) => {
    for (const { name } of staticParametersOf(modules)) names.add(name);
    return staticValuesOf(names, settings.parameters);
  };
  for (;;) {
    const modules = [main];
    const values = valuesAfter(modules);
    try {
      const sef = compile(modules, values, environment, settings);
      if (valuesAfter(modules).size === values.size) return runnable(sef, modules, [...names]);
    } catch (error) {
      if (!(error instanceof XsltError) || valuesAfter(modules).size === values.size) throw error;
    }
  }
}

/** XSLT 2.0 and 3.0, through saxon-js. */
export const saxonBackend: Backend = {
  compile(source, environment, settings) {
    const main = readDocument(source, environment);
    const names = new Set<string>();
    return withVariants('saxon', source, environment, settings, (parameters, recording) =>
      compileWhole(main, names, recording, { ...settings, parameters }),
    );
  },
};
