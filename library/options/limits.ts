export { DEFAULT_LIMITS, LIMITS, type LimitName, type Limits, limitExceeded } from '../../engine/base/limits.js';
