import { Script } from 'node:vm';
import type { Code } from './code.js';

/** The one place where generated source becomes a value. */
export function evaluate<T>(expression: Code): T {
  return new Script(expression.source, { filename: 'xsltkit-generated' }).runInThisContext();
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
