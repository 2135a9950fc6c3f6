import type { Place } from '../../base/errors.js';
import type { OutputSettings } from '../../output/output.js';
import { Kind } from '../../tree/kind.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import type { Binding } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import type { DocumentSource } from '../../xml/document-source.js';
import type { DecimalFormat } from './decimal-format.js';
import type { FunctionDefinition } from './function-definition.js';
import type { RuntimeHabits } from './habits.js';
import type { Start } from './job.js';
import type { Machine } from './machine.js';
import type { SpaceRule } from './space-rules.js';

/** The rules of a mode whose import precedence lies in a range, both ends included. */
export type RuleRange = readonly [mode: string, lowest: number, highest: number];

/** What an expression that is compiled during a run needs to know of the place where it stands. */
export interface ExpressionSite {
  readonly node: number;
  readonly moduleUri: string;
  readonly baseUri: string;
  readonly forwards: boolean;
  readonly bindings: readonly Binding[];
  /** The local variables, in the order in which their values are passed. */
  readonly variables: readonly string[];
}

/** Names a generated function. A `deep` one is a generator, or returns one: see `runDeep`. As JSON, it is an id. */
export type UnitKey =
  | readonly ['start', start?: Start, bindings?: readonly Binding[]]
  | readonly ['template', deep: boolean, index: number]
  | readonly ['function', deep: boolean, name: string]
  | readonly ['mode', deep: boolean, range: RuleRange]
  /** The rules for one kind of node and one expanded name; '' stands for the names that no rule mentions. */
  | readonly ['rules', deep: boolean, range: RuleRange, kind: number, name: string]
  | readonly ['built-in', deep: boolean, mode: string]
  | readonly ['global' | 'key' | 'attribute-set', name: string]
  | readonly ['expression', text: string, site: ExpressionSite]
  /** The form of another unit that looks ahead for URLs: see look-ahead.ts. */
  | readonly ['ahead', key: UnitKey];

/** What an instruction may do to the rest of a run. */
export enum Effect {
  Terminates = 1,
  /** It writes a file, which document() may read. */
  Writes = 2,
}

export function isExpressionId(id: string): boolean {
  return id.startsWith('["expression"');
}

// biome-ignore lint/suspicious/noExplicitAny: each kind of unit has its own signature, known only to generated code
export type Linked = (...values: any[]) => any;
export type Factory = (machine: Machine, tree: Tree, runtime: object) => Linked;

/** What a run needs of a stylesheet besides its code. It is plain data. */
export interface Manifest {
  /** Absent for 1.0. The start unit of 3.0 takes nothing, and writes the result itself. */
  readonly xsltVersion?: '3.0';
  /** The parameters whose values are compiled in. */
  readonly staticParameters?: readonly string[];
  readonly output: OutputSettings;
  readonly parameters: readonly { name: string; select?: string }[];
  /** Best first. */
  readonly spaceRules: readonly SpaceRule[];
  readonly decimalFormats: readonly (readonly [name: string, format: DecimalFormat])[];
  /** The main module's document element, where the expressions of parameters stand. */
  readonly site: ExpressionSite;
  /** The expanded names in the element name tests. */
  readonly elementTests: readonly string[];
}

/** A compiled stylesheet, as a machine sees it. Nodes are those of the stylesheet's own tree. */
export interface Program {
  readonly manifest: Manifest;
  readonly habits: RuntimeHabits;
  /** What generated code calls by name. */
  readonly helpers: object;
  /** Generates a unit, or finds it. */
  factory(id: string): Factory;
  extension(uri: string, local: string): FunctionDefinition | undefined;
  isAvailable(kind: 'element' | 'function', name: string): boolean;
  place(node: number): Place & { excerpt?: string };
  /** The top-level element that holds a node. */
  describe(node: number): { label: string; match?: string; name?: string; mode?: string };
  /** One of the stylesheet's modules, for document(). */
  module(uri: string): DocumentSource | undefined;
  /** Called when a run has ended. */
  afterRun?(): void;
}

const HOLDERS = ['stylesheet', 'transform', 'package', 'use-package', 'override'];

/** `Program.describe`, for a node of a stylesheet's tree. */
export function describeDeclaration(tree: Tree, node: number): ReturnType<Program['describe']> {
  let top = node;
  for (let above = tree.parent[top]; tree.kind(above) === Kind.Element; above = tree.parent[top]) {
    const { uri, local } = tree.name(above);
    if (uri === XSLT_NAMESPACE && HOLDERS.includes(local)) break;
    top = above;
  }
  if (tree.kind(tree.parent[top]) === Kind.Root) return { label: 'template match="/"', match: '/' };
  const values = new Map<string, string>();
  for (let attribute = top + tree.size[top]; attribute > top; attribute--) {
    values.set(tree.name(attribute).text, tree.value(attribute));
  }
  const keys = ['name', 'match', 'mode'];
  const [name, match, mode] = keys.map((key) => values.get(key));
  const written = keys.flatMap((key) => (values.has(key) ? `${key}="${values.get(key)}"` : []));
  return { label: [tree.name(top).local, ...written].join(' '), name, match, mode };
}
