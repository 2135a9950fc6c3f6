import type { Code } from '../../codegen/code.js';
import type { Expression, Typed } from '../xpath/ast.js';
import type { Context } from '../xpath/context.js';
import type { StyleElement } from './element.js';
import type { Stylesheet } from './stylesheet.js';
import type { Usage } from './usage.js';

/** The context in which an instruction is emitted. */
export interface BodyContext extends Context {
  readonly stylesheet: Stylesheet;
  /** An `Output`; or, if `asText`, a variable that holds the text so far. */
  readonly out: Code;
  readonly asText: boolean;
  /** The id of the unit that xsl:apply-imports calls, where there is a current template rule. */
  readonly rule: Code | undefined;
  /** Set where nothing is left to do in the template after this instruction. */
  readonly tail: Tail | undefined;
  with(changes: Partial<BodyContext>): this;
}

export interface Tail {
  readonly template: Template;
  /** Emits a jump back to the template's start, with new values for its parameters. */
  repeat(values: readonly (Code | undefined)[]): void;
}

/** A checked instruction, ready to be emitted any number of times. */
export interface Instruction {
  /** It makes nothing but text, and can be emitted `asText`. */
  readonly textOnly: boolean;
  /** Returns the context for the following siblings, if it binds a variable. */
  emit(context: BodyContext): BodyContext | undefined;
  /** For an instruction that only makes one value into text: that value. */
  value?(context: BodyContext): Typed;
}

export type Body = readonly Instruction[];

/** An xsl:variable, xsl:param or xsl:with-param. */
export interface Binding {
  readonly name: string;
  readonly element: StyleElement;
  readonly select: Expression | undefined;
  readonly content: Body;
}

export interface TemplateContent {
  readonly parameters: readonly Binding[];
  readonly body: Body;
}

/** An xsl:template or func:function. Its content is checked once every declaration is known. */
export interface Template {
  readonly index: number;
  readonly element: StyleElement;
  readonly usage: Usage;
  /** Undefined unless it is a template rule. */
  readonly mode: string | undefined;
  /** The names of its parameters. */
  parameters: readonly string[];
  /** Reads it anew. Most templates of a large stylesheet never run, and keeping them all costs more than this. */
  content(): TemplateContent;
}

/** One alternative of a template's pattern. */
export interface Rule {
  readonly template: Template;
  readonly pattern: Expression;
  readonly priority: number;
}

/** Rules that follow one another in the order of priority, and have an index. */
export interface RuleRun {
  readonly rules: readonly Rule[];
  /** Emits a loop over the places in `rules` of those that may match the context node, best first. */
  eachCandidate(context: Context, body: (index: Code) => void): void;
}

export interface Mode {
  readonly rules: Rule[];
  /** Made when it is first needed, after all the rules are known. */
  byName: ReadonlyMap<string | undefined, readonly Rule[]> | undefined;
  readonly usage: Usage;
  /** The first xsl:apply-templates that names it. */
  appliedBy: StyleElement | undefined;
}

export interface GlobalVariable {
  readonly element: StyleElement;
  binding: Binding | undefined;
}

export interface KeyDefinition {
  readonly element: StyleElement;
  readonly match: Expression;
  /** `match` is no pattern, but an expression that selects the nodes from the root. */
  readonly selects: boolean;
  readonly use: Expression;
}

/** One xsl:attribute-set element. */
export interface AttributeSetPart {
  readonly element: StyleElement;
  readonly uses: readonly string[];
  readonly attributes: readonly { readonly element: StyleElement; readonly instruction: Instruction }[];
}

export interface AttributeSet {
  /** In order of rising import precedence. */
  readonly parts: AttributeSetPart[];
  readonly usage: Usage;
}
