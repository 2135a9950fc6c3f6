/**
 * The core of the commands: what a plain run of either loads. It is built as one file with a code cache, all of which
 * V8 reads at each start. So whatever these modules reach only by `import()` is left in ordinary modules beside it.
 */
import * as commands from './main.js';
import './xsltproc/xsltproc.js';

/** The bundler exports it under this name as long as nothing else in the core has it. */
export const commandsOfCore = commands;
