import { Script } from 'node:vm';
import { GENERATED_FILENAME, latin1Text } from '#platform';

/**
 * Evaluates the source of a `Code` that was kept in the user's private cache. Returns the bytecode that was given, or
 * new bytecode if there was none or V8 refused it.
 */
export function evaluateStored<T>(
  source: Uint8Array,
  bytecode: Uint8Array | undefined,
): { value: T; bytecode: Uint8Array } {
  const script = new Script(latin1Text(source), { filename: GENERATED_FILENAME, cachedData: bytecode });
  const usable = bytecode !== undefined && !script.cachedDataRejected;
  return { value: script.runInThisContext(), bytecode: usable ? bytecode : script.createCachedData() };
}
