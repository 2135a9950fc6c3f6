import type { Code } from '../../codegen/code.js';
import type { FunctionDefinition } from '../../core/machine/function-definition.js';
import type { GlobalLiteral } from '../../runtime/calls/globals.js';
import type { Scope } from '../../tree/scope.js';
import type { Unit } from '../unit.js';
import type { Expression, StaticType, Typed } from './ast.js';
import type { XPathHabits } from './habits.js';

/** Where an expression stands. */
export interface Site {
  /** The element in the stylesheet's own tree, or 0. */
  readonly node: number;
  readonly scope: Scope;
  /** The file that holds it. */
  readonly moduleUri: string;
  readonly baseUri: string;
  /** Forwards-compatible mode (XSLT 1.0, section 2.5). */
  readonly forwards: boolean;
}

/** A func:function. */
export interface StylesheetFunction {
  readonly parameterCount: number;
  /** Whether it asks for the caller's context position or size. */
  readonly usesFocus: boolean;
}

/** What an expression can refer to beyond its local variables. Names are expanded names. */
export interface Declarations {
  readonly habits: XPathHabits;
  readonly optimize: boolean;
  /** Set while the code that looks ahead for URLs is generated. */
  readonly lookAhead?: object;
  /** By namespace, the element, such as msxsl:script, that implements its functions in another language. */
  readonly scripts?: ReadonlyMap<string | undefined, string>;
  globalType(name: string): StaticType | undefined;
  globalLiteral(name: string): GlobalLiteral | undefined;
  stylesheetFunction(name: string): StylesheetFunction | undefined;
  extension(uri: string, local: string): FunctionDefinition | undefined;
  isAvailable(kind: 'element' | 'function', name: string): boolean;
}

/** A local variable, and through `outer` all the others in scope. */
export interface Variable {
  readonly name: string;
  readonly value: Typed;
  /** If there is one, it is evaluated wherever the variable is used, and `value` gives only the type. */
  readonly path?: Expression;
  /** The `loops` of the context that bound it. */
  readonly loops: number;
  readonly outer: Variable | undefined;
}

/**
 * The evaluation context (XPath 1.0, section 1), as the code that holds each part of it. Generated code also has
 * `machine`, `tree` and `depth`, the number of templates that are running.
 */
export interface Context {
  readonly unit: Unit;
  readonly declarations: Declarations;
  readonly site: Site;
  /** Never node 0. */
  readonly node: Code;
  readonly position: Code;
  /** Holds the true size only if something that uses it asked for it when the loop was emitted. */
  readonly size: Code;
  readonly current: Code;
  readonly variables: Variable | undefined;
  /** The loops of this unit that enclose the code. */
  readonly loops: number;
  /** The `loops` at which the current node was set. */
  readonly currentLoops: number;
  /**
   * How often the code runs: 0 if once in a transformation, or as `variabilityOf` says if its result is remembered, or
   * else Infinity. Only a part that varies less is worth remembering.
   */
  readonly variability: number;
  /** The code is in a generator, and yields its calls so that they take no room on the native stack. */
  readonly deep: boolean;
  /** A copy with some parts changed. */
  with(changes: Partial<Context>): this;
}

export function findVariable(name: string, context: Pick<Context, 'variables'>): Variable | undefined {
  let variable = context.variables;
  while (variable !== undefined && variable.name !== name) variable = variable.outer;
  return variable;
}

/** The context inside a loop over nodes. */
export function focusOn<T extends Context>(context: T, node: Code, position: Code, size: Code): T {
  return context.with({ node, position, size, loops: context.loops + 1, variability: Infinity });
}

/** As `focusOn`, where the node also becomes the current node. */
export function visiting<T extends Context>(context: T, node: Code, position: Code, size: Code): T {
  const loops = context.loops + 1;
  return context.with({ node, position, size, loops, variability: Infinity, current: node, currentLoops: loops });
}
