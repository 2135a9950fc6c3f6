import type { ItemType } from '../xdm/sequence-type.js';

/* A schema as a run needs it. A `unit` is the id of a generated function. */

/** The attributes that go to the report, in order. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** Fixed text, or the index of a value that the assertion's unit gives. */
export type Part = string | number;

export interface Note {
  readonly kind: 'diagnostic' | 'property';
  readonly attributes: Attributes;
  readonly language: string | undefined;
  readonly parts: readonly Part[];
}

export interface Assertion {
  readonly isReport: boolean;
  readonly test: string;
  readonly labels: Readonly<Record<string, Part | undefined>>;
  readonly language: string | undefined;
  readonly parts: readonly Part[];
  readonly notes: readonly Note[];
  readonly subject: number | undefined;
  /** Absent if every part is fixed. */
  readonly unit: string | undefined;
}

export interface Rule {
  readonly attributes: Attributes;
  /** With no unit, every node of the type matches. */
  readonly alternatives: readonly { readonly type: ItemType; readonly unit: string | undefined }[];
  readonly units: readonly string[];
  readonly assertions: readonly Assertion[];
  /** Whether it asks for position() or last(). */
  readonly isPositional: boolean;
}

export interface RulePattern {
  readonly attributes: Attributes;
  /** In a group, every rule that matches a node fires. In a pattern, only the first does. */
  readonly isGroup: boolean;
  /** The unit that gives the documents to check in place of the source. */
  readonly documents: string | undefined;
  readonly rules: readonly Rule[];
}

export interface RuleSet {
  readonly uri: string;
  readonly attributes: Attributes;
  readonly namespaces: ReadonlyMap<string, string>;
  readonly patterns: readonly RulePattern[];
}
