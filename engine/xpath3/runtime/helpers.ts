/** Everything that the code of an expression can call by name. */

export {
  attributeOfType,
  attributesEnd,
  childOfType,
  followingStart,
  namespaceNodes,
  nextOfType,
  previousSibling,
  siblingsEnd,
  standIn,
} from '../../core/nodes/axes.js';
export { compareOrder, gather, inDocumentOrder, union } from '../../core/nodes/node-sets.js';
export { hasValue } from '../../core/values/node-text.js';
export { withinLimit } from '../../core/values/strings.js';
export { add, divide, integerDivide, modulo, multiply, negate, subtract, unaryPlus } from '../../xdm/arithmetic.js';
export { XdmArray } from '../../xdm/array.js';
export { atomize, describeItem, effectiveBoolean, typedValue } from '../../xdm/atomize.js';
export { doubleToString } from '../../xdm/canonical.js';
export { cast, castText, parseDouble, toDouble } from '../../xdm/cast.js';
export { Closure } from '../../xdm/closure.js';
export { CODEPOINT, compareCodepoints } from '../../xdm/collation.js';
export { equals, order } from '../../xdm/compare.js';
export { raise } from '../../xdm/errors.js';
export {
  addIntegers,
  divideIntegers,
  modIntegers,
  multiplyIntegers,
  negateInteger,
  subtractIntegers,
} from '../../xdm/integers.js';
export { double, EMPTY, integer, isAtomic, QName, qName, textOf, untyped } from '../../xdm/items.js';
export { appendTo, concatenate, itemAt, itemsOf, lengthOf, range, sliceOf } from '../../xdm/sequences.js';
export { builtIn } from './built-in.js';
export { Coercion, callerOf, counted, miscounted } from './coercion.js';
export { GeneralComparison, includesText } from './comparisons.js';
export * from './function-items.js';
export { matches, matchesItem } from './matching.js';
export { JoinIndex, Memo } from './memory.js';
export * from './nodes.js';
export { collector } from './receiver.js';
export * from './temporaries.js';
export * from './values.js';
