import type { Environment } from '../base/environment.js';
import type { CallContext } from '../core/machine/function-definition.js';
import type { RuntimeHabits } from '../core/machine/habits.js';

/** Departures from the EXSLT specifications. */
export interface ExsltHabits {
  /** str:split() matches its separator without regard to ASCII case. */
  readonly splitIgnoresCase?: boolean;
  /** str:encode-uri() never escapes `@`, and escapes `%` even where it begins an escape. */
  readonly plainUriEscapes?: boolean;
  /** The hash of the empty string is the empty string. */
  readonly emptyHash?: boolean;
  /** Dates have no white space around them, no `24:00:00` and no `--05`, and any month has 31 days in `--02-31`. */
  readonly oldDateSyntax?: boolean;
  /** An offset of zero is kept only if it was written `Z`, and a computed date and time with no zone gains a `Z`. */
  readonly looseZones?: boolean;
  /** Seconds are printed as any other number, with the rounding errors of the arithmetic on them. */
  readonly inexactSeconds?: boolean;
}

/** The choices that extension functions read. */
export interface ExtensionHabits extends Pick<RuntimeHabits, 'numberToString'> {
  readonly exslt: ExsltHabits;
}

/** A preset that hands these functions to the compiler also has their habits. */
export interface ExtensionContext extends CallContext {
  readonly environment: Environment<RuntimeHabits & ExtensionHabits>;
}
