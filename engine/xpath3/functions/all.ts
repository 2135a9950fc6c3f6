import type { BuiltIn } from './definition.js';

/** The functions of XPath 3.1 that the compiler does not treat as constructs of their own. */
export const BUILT_INS: readonly BuiltIn[] = [];
