import { Runner } from '../../engine/core/run/runner.js';
import type { Backend, CompiledStylesheet } from './backend.js';
import { openProgram } from './stored/open.js';
import { StoredProgram } from './stored/program.js';

export const nativeBackend = {
  compile(main, environment, settings): CompiledStylesheet {
    const counted = settings.coverage?.compile(main, environment, settings);
    const program = counted?.program ?? openProgram(main, environment, settings);
    const runner = counted ?? new Runner(program, settings.profile);
    const { output, parameters } = program.manifest;
    const precompile = (): boolean => program instanceof StoredProgram && program.precompile();
    return { engine: 'native', output, parameters, run: (job) => runner.run(job), precompile };
  },
} satisfies Backend;
