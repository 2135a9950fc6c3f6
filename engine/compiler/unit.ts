import { Unit as AnyUnit } from '../codegen/unit.js';
import type { UnitKey } from '../runtime/program.js';
import type * as runtime from '../runtime/run/helpers.js';

export type Helper = keyof typeof runtime;

/** A generated function of XSLT 1.0. */
export type Unit = AnyUnit<Helper, UnitKey>;
export const Unit = AnyUnit<Helper, UnitKey>;
