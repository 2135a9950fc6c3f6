import { Script } from 'node:vm';
import { asBuffer } from '../xml/bytes.js';
import type { Code } from './code.js';

const FILENAME = 'xsltkit-generated';

/** The one place where generated source becomes a value. */
export function evaluate<T>(expression: Code): T {
  return new Script(expression.source, { filename: FILENAME }).runInThisContext();
}

/**
 * As `evaluate`, for the source of a `Code` that was kept in the user's private cache. Returns the bytecode that was
 * given, or new bytecode if there was none or V8 refused it.
 */
export function evaluateStored<T>(
  source: Uint8Array,
  bytecode: Uint8Array | undefined,
): { value: T; bytecode: Uint8Array } {
  const script = new Script(asBuffer(source).toString('latin1'), { filename: FILENAME, cachedData: bytecode });
  const usable = bytecode !== undefined && !script.cachedDataRejected;
  return { value: script.runInThisContext(), bytecode: usable ? bytecode : script.createCachedData() };
}

let invoker: Script | undefined;
const PENDING_WORK = Symbol.for('xsltkit.work');

/** Runs synchronous work, and stops it wherever it is with ERR_SCRIPT_EXECUTION_TIMEOUT when the time is up. */
export function withTimeout<T>(work: () => T, milliseconds: number): T {
  invoker ??= new Script('globalThis[Symbol.for("xsltkit.work")]()');
  Reflect.set(globalThis, PENDING_WORK, work);
  try {
    return invoker.runInThisContext({ timeout: Math.min(Math.ceil(milliseconds), 2 ** 32 - 1), displayErrors: false });
  } finally {
    Reflect.deleteProperty(globalThis, PENDING_WORK);
  }
}
