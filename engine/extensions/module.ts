import type { FunctionDefinition } from '../core/machine/function-definition.js';

/** The functions of one namespace, by local name. */
export type ExtensionModule = Readonly<Record<string, FunctionDefinition>>;
