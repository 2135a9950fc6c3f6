import type { DecimalFormat } from '../core/machine/decimal-format.js';
import type { Start } from '../core/machine/job.js';
import type { Machine } from '../core/machine/machine.js';
import type { ExpressionSite, Manifest, Program } from '../core/machine/program.js';
import type { Binding } from '../tree/scope.js';
import type { Xslt1RunHabits } from './habits.js';

/** The rules of a mode whose import precedence lies in a range, both ends included. */
export type RuleRange = readonly [mode: string, lowest: number, highest: number];

/** Names a generated function. A `deep` one is a generator, or returns one: see `runDeep`. As JSON, it is an id. */
export type UnitKey =
  | readonly ['start', start?: Start, bindings?: readonly Binding[]]
  | readonly ['template', deep: boolean, index: number]
  | readonly ['function', deep: boolean, name: string]
  | readonly ['mode', deep: boolean, range: RuleRange]
  /** The rules for one kind of node and one expanded name; '' stands for the names that no rule mentions. */
  | readonly ['rules', deep: boolean, range: RuleRange, kind: number, name: string]
  | readonly ['built-in', deep: boolean, mode: string]
  | readonly ['global' | 'key' | 'attribute-set', name: string]
  | readonly ['expression', text: string, site: ExpressionSite]
  /** The form of another unit that looks ahead for URLs: see look-ahead.ts. */
  | readonly ['ahead', key: UnitKey];

/** What an instruction may do to the rest of a run. */
export enum Effect {
  Terminates = 1,
  /** It writes a file, which document() may read. */
  Writes = 2,
}

export interface Xslt1Manifest extends Manifest {
  readonly decimalFormats: readonly (readonly [name: string, format: DecimalFormat])[];
}

/** What the code of XSLT 1.0 asks of its program, beyond what a machine does. */
export interface Xslt1Program extends Program {
  readonly manifest: Xslt1Manifest;
  readonly habits: Program['habits'] & Xslt1RunHabits;
  isAvailable(kind: 'element' | 'function', name: string): boolean;
}

export type Xslt1Machine = Machine<Xslt1Program>;
