import { errorToData, XsltError } from '../../library/base/errors.js';
import type { GivenParameter } from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { Exit, exitCodeOf, Failure } from '../report/exit-codes.js';
import { isClosedPipe } from '../report/streams.js';

const BOTH_QUOTES = 8;

/** libxslt stops, as it does for xsl:message, when an expression cannot be evaluated or a recursion is too deep. */
const STOPPING = ['UNKNOWN_FUNCTION', 'UNKNOWN_VARIABLE', 'UNKNOWN_PREFIX', 'XPATH_SYNTAX', 'LIMIT_EXCEEDED'];

function exitCodeOfRun(error: XsltError, hasOutput: boolean): number {
  if (error.phase === 'source') return exitCodeOf(error);
  // With -o, xsltproc knows only that there was nothing to save.
  if (hasOutput) return Exit.CannotWrite;
  if (error.code === 'ACCESS_DENIED' || error.code === 'INVALID_ARGUMENT') return Exit.TransformFailed;
  return STOPPING.includes(error.code) ? Exit.Terminated : exitCodeOf(error);
}

/** The error of a transformation, with the exit code that xsltproc has for it. */
export function asXsltprocFailure(error: unknown, hasOutput: boolean): unknown {
  if (!(error instanceof XsltError) || error instanceof Failure || error.code === 'INTERNAL' || isClosedPipe(error)) {
    return error;
  }
  return new Failure(exitCodeOfRun(error, hasOutput), errorToData(error));
}

export function refuseBothQuotes(parameters: readonly GivenParameter[]): void {
  for (const [name, value] of parameters) {
    if (typeof value !== 'string' || !value.includes('"') || !value.includes("'")) continue;
    const message = `--stringparam ${name} has both kinds of quote, which xsltproc refuses`;
    throw new Failure(BOTH_QUOTES, { code: 'INVALID_ARGUMENT', message, hint: 'xsltkit --compat libxslt takes it' });
  }
}

export function refuseRepeatedParameters(parameters: readonly GivenParameter[]): void {
  const names = parameters.map(([name]) => name);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) throw usageError(`the parameter ${repeated} is given twice`);
}
