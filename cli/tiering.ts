import type { HostOptions } from '../engine/host.js';

/** A stylesheet of this many modules has thousands of functions, most of which run only briefly. */
const MANY_MODULES = 8;
/** The bytecode that a function runs before V8 optimises it: eight times the default. */
const BUDGET = 1_056_768;

/**
 * For a process that ends after one run. V8 would optimise much of a large stylesheet, and of our compiler, too late to
 * gain from it, and that work slows the run by a tenth. The flag is V8 11's: a later one would complain of it.
 */
export function optimisingLate(options: HostOptions): HostOptions {
  if (!process.versions.v8.startsWith('11.')) return options;
  let modules = 0;
  const onLoad: HostOptions['onLoad'] = (load) => {
    options.onLoad?.(load);
    if (load.purpose !== 'stylesheet' || ++modules !== MANY_MODULES) return;
    process.getBuiltinModule('node:v8').setFlagsFromString(`--interrupt-budget=${BUDGET}`);
  };
  return { ...options, onLoad };
}
