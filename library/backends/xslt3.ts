import { Runner } from '../../engine/core/run/runner.js';
import { CountingProbes } from '../../engine/tracing/xslt3/probes.js';
import { readStylesheet } from '../../engine/xslt3/program.js';
import type { Backend, CompiledStylesheet } from './backend.js';

/** The native engine's compiler for XSLT 2.0 and 3.0. */
export const xslt3Backend = {
  compile(main, environment, settings): CompiledStylesheet {
    const { coverage, profile } = settings;
    const probes = coverage && new CountingProbes();
    const program = readStylesheet(main, environment, { ...settings, probes });
    const runner = probes ? coverage.count(program, probes, profile) : new Runner(program, profile);
    const { output, parameters } = program.manifest;
    return { engine: 'native', output, parameters, run: (job) => runner.run(job) };
  },
} satisfies Backend;
