import type { Code } from '../../../codegen/code.js';
import type { Expression, StaticType } from '../ast.js';
import type { Context } from '../context.js';
import type { Reach } from '../dependencies.js';

/** What a function's result depends on besides its arguments: see `Dependencies`. */
export interface Needs {
  readonly reach?: Reach;
  /** With no argument, it takes the context node. */
  readonly nodeByDefault?: boolean;
  readonly position?: boolean;
  readonly size?: boolean;
  readonly current?: boolean;
  readonly impure?: boolean;
  readonly costly?: boolean;
}

/** A function as the compiler sees it: its signature beside the code that calls it. */
export interface CompiledFunction {
  readonly arity: readonly [least: number, most: number];
  readonly returns: StaticType;
  readonly needs?: Needs;
  emit(operands: readonly Expression[], context: Context): Code;
}

export type FunctionTable = Readonly<Record<string, CompiledFunction>>;
