/** Running a program of either compiler, and writing its results. */

export { arrayInBytes, type Code } from './codegen/code.js';
export { evaluate } from './codegen/evaluate.js';
export { EXSLT_FUNCTIONS } from './core/machine/extension-names.js';
export type { CallContext, FunctionDefinition, NodeSet, Value } from './core/machine/function-definition.js';
export type { RunEnvironment } from './core/machine/habits.js';
export type { Destination, Job, Parameter, ProfileEntry, SecondaryResult } from './core/machine/job.js';
export { Profiler } from './core/machine/profiler.js';
export { type Factory, isExpressionId, type Manifest, type Program } from './core/machine/program.js';
export { Runner } from './core/run/runner.js';
export { type Entries, isMissingSource, startOf } from './core/run/start.js';
export { type Charset, findCharset, UTF_8 } from './output/charsets.js';
export type { ByteSink, OutputSettings, ResultFormat } from './output/output.js';
export { createWriter } from './output/writer.js';
