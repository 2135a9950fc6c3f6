import { DATE_FUNCTIONS } from './dates/index.js';
import type { BuiltIn } from './definition.js';
import { EXTERNAL_FUNCTIONS } from './documents/index.js';
import { JSON_FUNCTIONS } from './json/index.js';
import { NUMBER_FUNCTIONS } from './numbers/index.js';
import { QNAME_FUNCTIONS } from './qualified-names.js';
import { SERIALIZE_FUNCTIONS } from './serialize.js';

/** The functions of XPath 3.1 that the compiler does not treat as constructs of their own. */
export const BUILT_INS: readonly BuiltIn[] = [
  ...NUMBER_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...QNAME_FUNCTIONS,
  ...JSON_FUNCTIONS,
  ...EXTERNAL_FUNCTIONS,
  ...SERIALIZE_FUNCTIONS,
];
