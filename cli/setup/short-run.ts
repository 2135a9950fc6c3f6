import type { HostOptions } from '../../library/options/host-types.js';

/** A stylesheet of this many modules has thousands of functions, most of which run only briefly. */
const MANY_MODULES = 8;

/** V8's flags, each with our value and the one in force, which may not be the default that --v8-options shows. */
type Flags = readonly (readonly [name: string, tuned: number, usual: number])[];

/** The young generation stays small: to touch fresh memory costs more than to collect more often. */
const SMALL_HEAP: Flags[number] = ['semi-space-growth-factor', 1, 2];
/** With little inlining, a function is optimised soon enough to be of use. */
const SMALL_UNITS: Flags[number] = ['max-inlined-bytecode-size-cumulative', 60, 920];

/**
 * V8 would optimise much of the stylesheet, and of our compiler, too late to gain from it. The flags go by the version
 * of Node.js, since V8 complains of any that it does not know.
 */
const TUNING: Record<number, Flags | undefined> = {
  20: [SMALL_HEAP, SMALL_UNITS, ['interrupt-budget', 270_336, 67_584]],
  22: [SMALL_HEAP, SMALL_UNITS, ['invocation-count-for-turbofan', 12_000, 3000]],
  24: [
    SMALL_HEAP,
    SMALL_UNITS,
    ['max-maglev-inlined-bytecode-size-cumulative', 60, 920],
    ['invocation-count-for-turbofan', 80_000, 10_000],
    ['invocation-count-for-maglev', 1600, 400],
  ],
};

let isTuned = false;

function tune(on: boolean): void {
  const flags = TUNING[Number.parseInt(process.versions.node, 10)];
  if (flags === undefined || on === isTuned) return;
  isTuned = on;
  const values = flags.map(([name, tuned, usual]) => `--${name}=${on ? tuned : usual}`);
  process.getBuiltinModule('node:v8').setFlagsFromString(`${values.join(' ')} --${on ? 'no-' : ''}parallel-scavenge`);
}

/** For a process that ends after its runs: tunes V8 once a stylesheet turns out to be large. */
export function forShortRun(options: HostOptions): HostOptions {
  let modules = 0;
  const onLoad: HostOptions['onLoad'] = (load) => {
    options.onLoad?.(load);
    if (load.purpose === 'stylesheet' && ++modules === MANY_MODULES) tune(true);
  };
  return { ...options, onLoad };
}

/** V8 takes bytecode only under the flags that it was made with. */
export const restoreFlags = (): void => tune(false);
