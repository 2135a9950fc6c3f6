import { typeNamed } from '../../../engine/xdm/atomic-types.ts';
import { castText } from '../../../engine/xdm/cast.ts';

/** `xs.date('2024-01-01')` */
export const xs = new Proxy({}, { get: (_, name) => (text) => castText(`${text}`, typeNamed(name)) });

export const RUNS = { numRuns: 500 };

/** The standard code of the error that the work raises. */
export function codeOf(work) {
  try {
    work();
  } catch (error) {
    return error.standardCode;
  }
}
