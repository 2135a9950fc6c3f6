/** The forms in which a run hands over its result, and the clock of its timings. */

export { now } from '#platform';
export { numberToString } from '../../engine/base/number-to-string.js';
export type { ProfileEntry } from '../../engine/core/machine/job.js';
export type { ByteSink, OutputSettings, ResultFormat } from '../../engine/output/output.js';
export { Kind } from '../../engine/tree/kind.js';
export { Scope } from '../../engine/tree/scope.js';
export type { Tree } from '../../engine/tree/tree.js';
