import type { AtomicValue } from '../../xdm/items.js';
import type { ItemType, SequenceType, Signature } from '../../xdm/sequence-type.js';
import type { Context } from '../../xpath3/check/context.js';
import type { Expression, Variable } from '../../xpath3/expressions/expression.js';
import type { Focus } from '../../xpath3/expressions/loops.js';
import type { StyleElement } from '../read/element.js';
import type { Package } from './package.js';

export type XsltContext = Context<Package, StyleElement>;

export type Visibility = 'public' | 'private' | 'final' | 'abstract' | 'hidden';
export type ComponentKind = 'template' | 'function' | 'variable' | 'attribute-set' | 'mode';

/** What a unit is generated from: the variables that it is given, and what it evaluates. */
export interface Frame {
  readonly focus: Focus;
  /** The tunnel parameters and their like, the current mode, and the current rule. */
  readonly dynamic: Variable;
  readonly mode: Variable;
  readonly rule: Variable;
  readonly parameters: readonly Variable[];
  body: Expression;
}

/** Something that has a name in a package, and that another package may override (XSLT 3.0, section 3.5.3). */
export abstract class Component {
  abstract readonly kind: ComponentKind;
  /** Among all the components of the stylesheet. */
  readonly index: number;
  override: this | undefined = undefined;
  /** What it overrides. */
  original: this | undefined = undefined;
  /** Set when its body has been checked. */
  frame: Frame | undefined = undefined;

  constructor(
    /** Expanded. That of a function ends in `#` and its arity. */
    readonly name: string,
    readonly element: StyleElement,
    readonly owner: Package,
  ) {
    this.index = owner.stylesheet.components.push(this) - 1;
  }

  /** What a reference to it calls. */
  get actual(): this {
    return this.override?.actual ?? this;
  }

  get isAbstract(): boolean {
    return this.element.word('visibility') === 'abstract';
  }
}

export interface ParameterDeclaration {
  readonly name: string;
  readonly element: StyleElement;
  readonly type: SequenceType | undefined;
  readonly isTunnel: boolean;
  readonly isRequired: boolean;
}

/** A template rule, or a named template. The name of one that is only a rule is ''. */
export class Template extends Component {
  readonly kind = 'template';
  parameters: readonly ParameterDeclaration[] = [];
  type: SequenceType | undefined = undefined;
  contextItem: { readonly use: string; readonly type: ItemType | undefined } = { use: 'optional', type: undefined };
  /** What all its patterns are known to match. */
  matched: ItemType | undefined = undefined;

  /** Those that it is passed one by one. */
  get positional(): ParameterDeclaration[] {
    return this.parameters.filter(({ isTunnel }) => !isTunnel);
  }
}

export class StylesheetFunction extends Component {
  readonly kind = 'function';
  signature: Signature = undefined as never;
  /** Found when it is first asked for. */
  isCreative: boolean | undefined = undefined;
}

export class GlobalVariable extends Component {
  readonly kind = 'variable';
  /** The declared type; or, once it is known, that of its value. */
  type: SequenceType | undefined = undefined;
  /** That of a static variable, if it is one atomic value. */
  staticValue: AtomicValue | undefined = undefined;
  isBeingChecked = false;
}

export class AttributeSet extends Component {
  readonly kind = 'attribute-set';
  /** All the declarations of its name, in order of rising precedence. */
  readonly elements: StyleElement[] = [];
}

/** One alternative of a pattern. */
export interface Pattern {
  /** What an item must be before `condition` is tried on it. */
  readonly type: ItemType;
  readonly item: Variable;
  condition: Expression;
  readonly priority: number;
}

export interface Rule {
  readonly template: Template;
  readonly pattern: Pattern;
  readonly priority: number;
  /** Set when the mode's rules are put in order. The alternatives of one rule share a rank. */
  rank: number;
}

export class Mode extends Component {
  readonly kind = 'mode';
  readonly rules: Rule[] = [];
  /** The attributes of its xsl:mode elements. */
  readonly settings = new Map<string, string>();
  isDeclared = false;
  /** Whether a rule may ask for the context size. */
  needsSize = true;
}

export interface KeyDeclaration {
  readonly elements: StyleElement[];
  readonly parts: { readonly patterns: readonly Pattern[]; readonly frame: Frame }[];
}

export interface AccumulatorDeclaration {
  readonly element: StyleElement;
  initial?: Frame;
  readonly rules: { readonly patterns: readonly Pattern[]; readonly isAtEnd: boolean; readonly frame: Frame }[];
}
