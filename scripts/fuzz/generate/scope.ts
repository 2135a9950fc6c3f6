import type { Random } from './random.js';

export type ValueType = 'nodes' | 'string' | 'number' | 'boolean' | 'fragment' | 'any';

/** What is left out of a stylesheet that xsltproc must run too, each with the reason. */
export const UNPORTABLE = {
  'namespace axis': 'The order of namespace nodes is not specified.',
  'several documents': 'The order of documents is not specified.',
  'misplaced attributes': 'libxslt stops at an attribute that follows a child.',
  'following and preceding': 'libxml2 misses nodes on these axes when it starts at an attribute.',
  'mixed order': 'libxml2 misorders text, comments and attributes among elements.',
  'rich patterns': 'libxslt mismatches patterns with several predicates, with //, or for attributes and node().',
  'tied priorities': 'libxslt does not always choose the last of the best rules.',
  'numbering any node': 'libxslt gives no number to the root.',
  'number from': 'libxslt counts otherwise with a from pattern.',
  'self steps': 'libxml2 loses or misorders nodes in a path that ends in //.',
  'reused names': 'libxslt takes the locals of two globals for one scope while one global evaluates the other.',
  fractions: 'libxml2 reads and writes numbers inexactly.',
} as const;

export type Feature = keyof typeof UNPORTABLE;

/** What a generated expression or instruction may use. */
export interface Scope {
  readonly random: Random;
  readonly avoided: readonly string[];
  readonly variables: readonly { name: string; type: ValueType }[];
  /** How much further it may nest. */
  readonly depth: number;
  /** In a pattern, which may not use current(). */
  readonly inPattern?: boolean;
  /** In xsl:key, which may not use key(). */
  readonly inKey?: boolean;
  /** Only templates and modes with a higher number may be called, so that every stylesheet ends. */
  readonly rank: number;
}

export const allows = (scope: Scope, feature: Feature): boolean => !scope.avoided.includes(feature);

export const deeper = (scope: Scope): Scope => ({ ...scope, depth: scope.depth - 1 });

export const declare = (scope: Scope, name: string, type: ValueType): Scope => ({
  ...scope,
  variables: [...scope.variables, { name, type }],
});

/** A maker of a reference to a variable of one of these types, or false if there is none. */
export function variableOf(scope: Scope, ...types: ValueType[]): false | (() => string) {
  const names = scope.variables.filter(({ type }) => types.includes(type)).map(({ name }) => `$${name}`);
  return names.length > 0 && (() => scope.random.pick(names));
}
