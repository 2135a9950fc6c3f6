import type { HostOptions } from '../../library/options/host-types.js';

/** A stylesheet of this many modules has thousands of functions, most of which run only briefly. */
const MANY_MODULES = 8;

/** These are V8 11's flags: a later one would complain of some. */
const FLAGS = [
  // Eight times the default. V8 would optimise much of the stylesheet, and of our compiler, too late to gain from it.
  '--interrupt-budget=1056768',
  // The young generation stays small: to touch fresh memory costs more than to collect more often.
  '--semi-space-growth-factor=1',
  '--no-parallel-scavenge',
];

/** For a process that ends after its runs: tunes V8 once a stylesheet turns out to be large. */
export function forShortRun(options: HostOptions): HostOptions {
  if (!process.versions.v8.startsWith('11.')) return options;
  let modules = 0;
  const onLoad: HostOptions['onLoad'] = (load) => {
    options.onLoad?.(load);
    if (load.purpose !== 'stylesheet' || ++modules !== MANY_MODULES) return;
    process.getBuiltinModule('node:v8').setFlagsFromString(FLAGS.join(' '));
  };
  return { ...options, onLoad };
}
