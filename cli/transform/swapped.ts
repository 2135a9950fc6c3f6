import { SWAPPED_HINT } from '../../engine/xslt1.js';
import { XsltError } from '../../library/base/errors.js';

/** Turns the library's guess, that the stylesheet is really the source, into the command to run if the names bear it out. */
export function explainSwap(error: unknown, [first, ...others]: readonly string[]): never {
  const stylesheet = others.find((name) => /^builtin:|\.xslt?$/i.test(name));
  if (error instanceof XsltError && error.hint?.includes(SWAPPED_HINT) && stylesheet !== undefined) {
    error.hint = `the stylesheet comes first: put ${stylesheet} before ${first}`;
  }
  throw error;
}
