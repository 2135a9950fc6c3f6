import type { WarningCause } from '../../base/errors.js';
import type { Tree } from '../../tree/tree.js';
import type { RunEnvironment } from './habits.js';

/** Nodes in document order, without repeats. A node-set is shared freely, so it is never changed once made. */
export type NodeSet = readonly number[];

/** A result tree fragment. */
export interface ResultFragment {
  /** Its string-value. */
  readonly string: string;
  /** Its root, as a node. It is appended to the tree on the first call, so no `TreeBuilder` may be open. */
  root(): number;
}

export type Value = string | number | boolean | NodeSet | ResultFragment;

/** Arguments are converted to these before a call. A fragment passed as 'nodes' becomes its root. */
export type ValueType = 'string' | 'number' | 'boolean' | 'nodes' | 'any';

/** What an extension function may know of its call. */
export interface CallContext {
  readonly tree: Tree;
  readonly environment: RunEnvironment;
  /** The context node. */
  readonly node: number;
  /** The context position and size. Only a `dynamic` function is given them. */
  readonly position: number;
  readonly size: number;
  /** The URI of the stylesheet module that holds the call. */
  readonly moduleUri: string;
  /** Lasts for one transformation. */
  readonly state: Map<unknown, unknown>;
  /** Reports an error that was recovered from, at the place of the call. */
  warn(text: string, cause?: WarningCause): void;
  /** A document's URI as the stylesheet is to see it. */
  displayUri(uri: string): string;
  /** string() of any value. */
  string(value: Value): string;
  /** number() of any value. */
  number(value: Value): number;
  /** Sorts nodes into document order and drops repeats. It may reuse the array. */
  inDocumentOrder(nodes: number[]): NodeSet;
  /**
   * Compiles and evaluates an expression with the variables and prefixes of the call. Only for a `dynamic` function.
   * Throws an `XsltError` if the expression is invalid.
   */
  evaluate(expression: string, node: number, position: number, size: number): Value;
}

/** An extension function: its signature beside its body. */
export interface FunctionDefinition {
  readonly parameters: readonly ValueType[];
  /** How many arguments must be given; all, when absent. */
  readonly required?: number;
  /** The last parameter may be repeated. */
  readonly variadic?: boolean;
  readonly returns: ValueType;
  /** The result depends on the arguments alone and holds no new nodes, so a call may be saved. */
  readonly pure?: boolean;
  /** It needs `position`, `size` or `evaluate`. */
  readonly dynamic?: boolean;
  call(context: CallContext, ...values: never[]): Value;
}
