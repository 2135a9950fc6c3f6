/** Everything that the code of a stylesheet can call by name. */

import './functions.js';
import type { Helpers } from '../../core/machine/program.js';

export { includesNode } from '../../core/nodes/node-sets.js';
export { LiteralTag, LiteralText } from '../../output/output.js';
export * from '../../xpath3/runtime/helpers.js';
export { Accumulator, restrictAccumulators, sourceDocument } from './accumulators.js';
export * from './construct.js';
export { DETACHED, passed } from './dynamic.js';
export { caughtError, failedPattern, sendMessage } from './errors.js';
export { callWithLiterals, Evaluation } from './expressions.js';
export { extensionResults } from './extension-results.js';
export * from './extensions.js';
export { Global, globalContextNode, suppliedParameter } from './globals.js';
export { adjacentGroups, groupsAtMarks, groupsByKey, segmentsOf } from './groups.js';
export { declarationNamed, Key, withNamespaceNodes } from './keys.js';
export { FunctionMemo } from './memo.js';
export { mergeGroups, mergeInput } from './merge.js';
export { applyToEach, ModeTable, rulesAfter } from './modes.js';
export { ComputedNames } from './names.js';
export { givenNumbers, NodeCounter, Numbering } from './numbering.js';
export { ResultInstruction, writePrincipal } from './results.js';
export { sortItems, sortSettings } from './sort.js';

/** The start unit takes nothing, and writes the result itself. */
export const writeResult: Helpers['writeResult'] = (machine, start) => machine.link(start)();
