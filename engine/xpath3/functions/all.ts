import { ARRAY_FUNCTIONS } from './arrays.js';
import { COLLATING_FUNCTIONS } from './collating.js';
import { DATE_FUNCTIONS } from './dates/index.js';
import type { BuiltIn } from './definition.js';
import { DIAGNOSTIC_FUNCTIONS } from './diagnostics.js';
import { EXTERNAL_FUNCTIONS } from './documents/index.js';
import { HIGHER_ORDER_FUNCTIONS } from './higher-order.js';
import { IDENTIFIER_FUNCTIONS } from './identifiers.js';
import { JSON_FUNCTIONS } from './json/index.js';
import { MAP_FUNCTIONS } from './maps.js';
import { MATCHING_FUNCTIONS } from './matching.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { NUMBER_FUNCTIONS } from './numbers/index.js';
import { QNAME_FUNCTIONS } from './qualified-names.js';
import { SEQUENCE_FUNCTIONS } from './sequences.js';
import { SERIALIZE_FUNCTIONS } from './serialize.js';
import { SORTING_FUNCTIONS } from './sorting.js';
import { STRING_FUNCTIONS } from './strings.js';
import { URI_FUNCTIONS } from './uris.js';

/** The functions of XPath 3.1 that the compiler does not treat as constructs of their own. */
export const BUILT_INS: readonly BuiltIn[] = [
  ...ARRAY_FUNCTIONS,
  ...COLLATING_FUNCTIONS,
  ...DIAGNOSTIC_FUNCTIONS,
  ...HIGHER_ORDER_FUNCTIONS,
  ...IDENTIFIER_FUNCTIONS,
  ...MAP_FUNCTIONS,
  ...MATCHING_FUNCTIONS,
  ...NODE_FUNCTIONS,
  ...SEQUENCE_FUNCTIONS,
  ...SORTING_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...URI_FUNCTIONS,

  ...NUMBER_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...QNAME_FUNCTIONS,
  ...JSON_FUNCTIONS,
  ...EXTERNAL_FUNCTIONS,
  ...SERIALIZE_FUNCTIONS,
];
