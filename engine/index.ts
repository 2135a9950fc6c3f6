export { type ErrorCode, type Message, XsltError } from './errors.js';
export type { Limits } from './limits.js';
