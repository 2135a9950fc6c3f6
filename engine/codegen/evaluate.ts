import { evaluateSource } from '#platform';
import type { Code } from './code.js';

/** The one place where generated source becomes a value. */
export const evaluate = <T>(expression: Code): T => evaluateSource(expression.source);
