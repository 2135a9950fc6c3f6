/** What every host needs: errors, limits, and the interfaces that it supplies. */

export { unescaped } from './base/bytes.js';
export { codePointName, isNCName, isQName, shown } from './base/characters.js';
export { canonicalEncoding } from './base/encoding-names.js';
export { callOnce, type Environment, type ParseSettings, type ReplayableCalls } from './base/environment.js';
export {
  ERROR_CODES,
  type ErrorCode,
  type ErrorDetails,
  type Message,
  type Phase,
  type Place,
  type Report,
  type TemplateFrame,
  XsltError,
} from './base/errors.js';
export type { Finding, Severity } from './base/findings.js';
export { suggestion } from './base/likeness.js';
export { DEFAULT_LIMITS, LIMITS, type LimitName, type Limits, limitExceeded } from './base/limits.js';
export { addToGroup, EMPTY_LIST } from './base/lists.js';
export { numberToString } from './base/number-to-string.js';
export { isError, isRangeError } from './base/realms.js';
export {
  isSameResource,
  isUnchanged,
  type Load,
  ownCopy,
  type Reference,
  type Resource,
  type ResourceLoader,
  ResourcePending,
} from './base/resource.js';
