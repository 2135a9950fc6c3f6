import * as all from '../../engine/compiler/xslt/units/all.js'; // deferred
import type { DocumentSource } from '../../engine/documents.js';
import { Runner } from '../../engine/run.js';
import * as helpers from '../../engine/runtime/run/helpers.js';
import { type CompileEnvironment, checkStylesheet, GeneratedProgram, readStylesheet } from '../../engine/xslt1.js';
import type { Backend, CompiledStylesheet, CompileSettings } from './backend.js';
import type { Compiler } from './stored/compiler.js';
import { openProgram } from './stored/open.js';
import { StoredProgram } from './stored/program.js';

const xslt1: Compiler<GeneratedProgram> = {
  name: 'native',
  read: (main, environment, settings) => new GeneratedProgram(readStylesheet(main, environment, settings)),
  count: (coverage, ...reading) => coverage.compile(...reading),
  check: checkStylesheet,
  units: ({ analysis }) => all.allUnits(analysis.stylesheet),
  runtime: (habits) => ({ habits, helpers }),
};

/** Compiles with either of the native engine's compilers, through the store. */
export function compileWith(
  compiler: Compiler,
  main: DocumentSource,
  environment: CompileEnvironment,
  settings: CompileSettings,
): CompiledStylesheet {
  const counted = settings.coverage && compiler.count(settings.coverage, main, environment, settings);
  const { program, isOnlyLabelled } = counted
    ? { program: counted.program, isOnlyLabelled: undefined }
    : openProgram(compiler, main, environment, settings);
  const runner = counted ?? new Runner(program);
  const { output, parameters, staticParameters } = program.manifest;
  return {
    engine: 'native',
    output,
    parameters,
    staticParameters,
    isOnlyLabelled,
    run: (job) => runner.run(job),
    precompile: () => program instanceof StoredProgram && program.precompile(compiler),
  };
}

/** The native engine's compiler for XSLT 1.0. */
export const nativeBackend = {
  compile: (main, environment, settings) => compileWith(xslt1, main, environment, settings),
  check: xslt1.check,
} satisfies Backend;
