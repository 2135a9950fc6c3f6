import type { FunctionDefinition } from '../../runtime/machine/function-definition.js';

export interface CompileOptions {
  /** The user's extension functions, by expanded name. */
  readonly functions?: ReadonlyMap<string, FunctionDefinition>;
  readonly profile?: boolean;
  /** Tolerates the faults that established processors do. Undefined when the caller has not chosen. */
  readonly lenient?: boolean;
  /** False turns off every optimisation that changes how an expression is evaluated. For differential tests. */
  readonly optimize?: boolean;
}
