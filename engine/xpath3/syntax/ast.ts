import type { Type } from '../../xdm/atomic-types.js';
import type { QName } from '../../xdm/items.js';
import type { ItemType, SequenceType } from '../../xdm/sequence-type.js';

export const AXES = [
  'child',
  'descendant',
  'attribute',
  'self',
  'descendant-or-self',
  'following-sibling',
  'following',
  'namespace',
  'parent',
  'ancestor',
  'preceding-sibling',
  'preceding',
  'ancestor-or-self',
] as const;

export type Axis = (typeof AXES)[number];

export const isReverse = (axis: Axis): boolean => axis.startsWith('ancestor') || axis.startsWith('preceding');

export type GeneralOperator = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type ValueOperator = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';
export type ArithmeticOperator = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';
export type Operator =
  | GeneralOperator
  | ValueOperator
  | ArithmeticOperator
  | ('is' | '<<' | '>>' | 'to' | 'intersect' | 'except' | '!' | '/');

/** A type that casts may name. A list type has the type of its items. */
export interface CastTarget {
  readonly type: Type;
  readonly isList: boolean;
  readonly isOptional: boolean;
}

export interface StepSyntax {
  readonly kind: 'step';
  readonly axis: Axis;
  readonly test: ItemType;
  /** The test names a schema type, which raises the priority of a pattern. */
  readonly hasType?: boolean;
  readonly predicates: readonly Syntax[];
}

/** An expression as it was written, with its names resolved. An argument that is undefined is a `?`. */
export type Syntax =
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'number'; readonly text: string; readonly type: Type }
  | { readonly kind: 'variable'; readonly name: QName; readonly offset: number }
  | { readonly kind: 'context' | 'root' }
  | { readonly kind: 'sequence' | 'or' | 'and' | '||' | '|' | 'array'; readonly operands: readonly Syntax[] }
  | {
      readonly kind: 'for' | 'let' | 'some' | 'every';
      readonly name: QName;
      readonly value: Syntax;
      readonly body: Syntax;
    }
  | { readonly kind: 'if'; readonly test: Syntax; readonly yes: Syntax; readonly no: Syntax }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: 'negate' | 'plus' | 'curly-array'; readonly operand: Syntax }
  | { readonly kind: 'instance' | 'treat'; readonly operand: Syntax; readonly type: SequenceType }
  | { readonly kind: 'cast' | 'castable'; readonly operand: Syntax; readonly target: CastTarget }
  | StepSyntax
  | { readonly kind: 'filter'; readonly base: Syntax; readonly predicate: Syntax }
  | {
      readonly kind: 'call';
      readonly name: QName;
      readonly values: readonly (Syntax | undefined)[];
      readonly offset: number;
    }
  | { readonly kind: 'dynamic'; readonly callee: Syntax; readonly values: readonly (Syntax | undefined)[] }
  | { readonly kind: 'reference'; readonly name: QName; readonly arity: number; readonly offset: number }
  | {
      readonly kind: 'function';
      readonly parameters: readonly (readonly [QName, SequenceType])[];
      readonly result: SequenceType;
      readonly body: Syntax;
    }
  | { readonly kind: 'map'; readonly entries: readonly (readonly [key: Syntax, value: Syntax])[] }
  /** With no key, it is `?*`. */
  | { readonly kind: 'lookup'; readonly base: Syntax; readonly key: Syntax | undefined };

export type SyntaxOf<Kind extends Syntax['kind']> = Syntax & { readonly kind: Kind };
