import { DATE_FUNCTIONS } from './dates/index.js';
import type { BuiltIn } from './definition.js';
import { NUMBER_FUNCTIONS } from './numbers/index.js';
import { QNAME_FUNCTIONS } from './qualified-names.js';

/** The functions of XPath 3.1 that the compiler does not treat as constructs of their own. */
export const BUILT_INS: readonly BuiltIn[] = [...NUMBER_FUNCTIONS, ...DATE_FUNCTIONS, ...QNAME_FUNCTIONS];
