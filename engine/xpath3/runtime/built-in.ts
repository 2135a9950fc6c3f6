import { BUILT_INS } from '../functions/all.js';
import type { BuiltIn } from '../functions/definition.js';

const BODIES = new Map<string, BuiltIn['body']>();

/** Lets generated code find functions by their signatures. */
export function provide(functions: readonly BuiltIn[]): void {
  for (const { signature, body } of functions) BODIES.set(signature, body);
}
provide(BUILT_INS);

export const builtIn = (signature: string): BuiltIn['body'] => BODIES.get(signature) as BuiltIn['body'];
