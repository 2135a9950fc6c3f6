import { type RuntimeHabits, STANDARD_RUNTIME_HABITS } from '../../core/machine/habits.js';
import { compilePicture } from '../../core/numbering/format-number.js';
import { STANDARD_NUMBERING } from '../../core/numbering/number-format-tokens.js';
import type { Lexer } from './lexer.js';

/** The choices that the compiler of expressions reads. */
export interface XPathHabits extends RuntimeHabits {
  /** `xmlns=""` gives a namespace node, with an empty value. */
  readonly emptyNamespaceNodes: boolean;
  /** The following axis of an attribute leaves out the content of its element. */
  readonly followingSkipsContent: boolean;
  /** A result tree fragment can stand for a node-set in a function call. */
  readonly fragmentsAsArguments: boolean;
  /** Another way to read expressions, and the numbers in them. */
  readonly lexer?: Lexer;
}

export const STANDARD_XPATH_HABITS: XPathHabits = {
  ...STANDARD_RUNTIME_HABITS,
  compilePicture,
  numbering: STANDARD_NUMBERING,
  emptyNamespaceNodes: false,
  followingSkipsContent: false,
  fragmentsAsArguments: false,
};
