import type { Place } from '../../base/errors.js';
import type { OutputSettings, ResultFormat } from '../../output/output.js';
import { Kind } from '../../tree/kind.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import type { Binding } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import type { DocumentSource } from '../../xml/document-source.js';
import type { FunctionDefinition } from './function-definition.js';
import type { RunEnvironment, RuntimeHabits } from './habits.js';
import type { Job } from './job.js';
import type { Machine } from './machine.js';
import type { SpaceRule } from './space-rules.js';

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

export function isExpressionId(id: string): boolean {
  return id.startsWith('["expression"');
}

// biome-ignore lint/suspicious/noExplicitAny: each kind of unit has its own signature, known only to generated code
export type Linked = (...values: any[]) => any;
export type Factory = (machine: Machine, tree: Tree, runtime: object) => Linked;

/** What a run needs of a stylesheet besides its code. It is plain data. */
export interface Manifest {
  /** Absent for 1.0. */
  readonly xsltVersion?: '3.0';
  /** The parameters whose values are compiled in. */
  readonly staticParameters?: readonly string[];
  readonly output: OutputSettings;
  readonly parameters: readonly { name: string; select?: string }[];
  /** Best first. */
  readonly spaceRules: readonly SpaceRule[];
  /** By the index of a package: its own, or null if they are `spaceRules`. */
  readonly packageSpaceRules?: readonly (readonly SpaceRule[] | null)[];
  /** The main module's document element, where the expressions of parameters stand. */
  readonly site: ExpressionSite;
  /** The expanded names in the element name tests. */
  readonly elementTests: readonly string[];
}

/** The run time of a language: what its generated code calls by name, and the one function that a runner calls. */
export interface Helpers {
  /** Runs the unit with the id `start`, and writes what it makes to the job's destination. */
  writeResult(machine: Machine, start: string, settings: OutputSettings): ResultFormat;
}

export interface PackageName {
  readonly name: string;
  /** A range of versions. */
  readonly version: string;
}

/** A compiled stylesheet, as a machine sees it. Nodes are those of the stylesheet's own tree. */
export interface Program {
  readonly manifest: Manifest;
  readonly habits: RuntimeHabits;
  readonly helpers: Helpers;
  /** Generates a unit, or finds it. */
  factory(id: string): Factory;
  extension(uri: string, local: string): FunctionDefinition | undefined;
  place(node: number): Place & { excerpt?: string };
  /** The top-level element that holds a node. */
  describe(node: number): { label: string; match?: string; name?: string; mode?: string };
  /** For transform(), in 3.0: compiles another stylesheet, with the extension functions and packages of this one. */
  compile?(
    main: DocumentSource | PackageName,
    environment: RunEnvironment,
    statics: Job['parameters'],
  ): Program | undefined;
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
