/** Compiling XSLT 1.0. */

export { builtInExtensions } from './compiler/xpath/functions/extension.js';
export { builtInFunctions } from './compiler/xpath/functions/resolve.js';
export { type Parsed, parseExpression } from './compiler/xpath/parser.js';
export type { CompileEnvironment, XsltHabits } from './compiler/xslt/habits.js';
export { documentElements } from './compiler/xslt/instructions/document.js';
export { SWAPPED_HINT } from './compiler/xslt/modules.js';
export type { CompileOptions } from './compiler/xslt/options.js';
export { GeneratedProgram } from './compiler/xslt/program.js';
export { checkStylesheet, readStylesheet } from './compiler/xslt/read.js';
export { extensionOf } from './compiler/xslt/stylesheet.js';
