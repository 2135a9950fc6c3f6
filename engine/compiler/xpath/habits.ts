import type { RuntimeHabits } from '../../core/machine/habits.js';
import type { Xslt1RunHabits } from '../../runtime/habits.js';
import type { Lexer } from './lexer.js';

/** The choices that the compiler of expressions reads. */
export interface XPathHabits extends Pick<RuntimeHabits, 'numberToString'>, Pick<Xslt1RunHabits, 'serialIds'> {
  /** `xmlns=""` gives a namespace node, with an empty value. */
  readonly emptyNamespaceNodes: boolean;
  /** The following axis of an attribute leaves out the content of its element. */
  readonly followingSkipsContent: boolean;
  /** A result tree fragment can stand for a node-set in a function call. */
  readonly fragmentsAsArguments: boolean;
  /** Another way to read expressions, and the numbers in them. */
  readonly lexer?: Lexer;
}

export const STANDARD_XPATH_HABITS = {
  emptyNamespaceNodes: false,
  followingSkipsContent: false,
  fragmentsAsArguments: false,
} satisfies Partial<XPathHabits>;
