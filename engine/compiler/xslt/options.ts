import type { Marks } from '../../codegen/marks.js';
import type { FunctionDefinition } from '../../core/machine/function-definition.js';
import type { StyleElement } from './element.js';
import type { Body, Instruction } from './model.js';

/** Adds code that observes a run. It is shown each part of a stylesheet as that is read, and gives what to emit. */
export interface Instrumentation {
  /** Whether a variable that holds only text must still be built as a fragment. */
  readonly needsFragments: boolean;
  instruction(instruction: Instruction, element: StyleElement): Instruction;
  text(instruction: Instruction, parent: StyleElement): Instruction;
  body(body: Body, parent: StyleElement): Body;
}

export interface CompileOptions {
  /** The user's extension functions, by expanded name. */
  readonly functions?: ReadonlyMap<string, FunctionDefinition>;
  readonly profile?: boolean;
  readonly marks?: Marks;
  readonly instrumentation?: Instrumentation;
  /** Tolerates the faults that established processors do. Undefined when the caller has not chosen. */
  readonly lenient?: boolean;
  /** False turns off every optimisation that changes how an expression is evaluated. For differential tests. */
  readonly optimize?: boolean;
}
