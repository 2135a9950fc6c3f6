import type { Environment } from '../../base/environment.js';
import { numberToString } from '../../base/number-to-string.js';
import type { Resource } from '../../base/resource.js';
import type { OutputSettings } from '../../output/output.js';
import type { Serialization } from '../../output/serialization.js';
import { STANDARD_SERIALIZATION } from '../../output/standard.js';
import type { Tree } from '../../tree/tree.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { STANDARD_XML_HABITS, type XmlHabits } from '../../xml/habits.js';
import type { FunctionDefinition } from './function-definition.js';
import type { Job } from './job.js';
import type { Machine } from './machine.js';

/** The `lang` and `case-order` of an xsl:sort. */
export interface Collation {
  readonly language: string | undefined;
  readonly caseOrder: string | undefined;
}

/** The attributes of xsl:number that say how numbers are written, as they were given. */
export interface NumberingOptions {
  readonly format: string;
  readonly lang?: string;
  readonly letterValue?: string;
  readonly groupingSeparator?: string;
  readonly groupingSize?: string;
}

/** A job that has stopped for a URL. */
export interface InterruptedJob {
  readonly machine: Machine;
  /** Asks for the other URLs that the job is going to need. */
  lookAhead(job: Job): void;
}

/** The choices that the core reads in a run, and those that it hands to the parser. */
export interface RuntimeHabits extends XmlHabits {
  /** string() of a number. */
  numberToString(value: number): string;
  /** The built-in extension function of this name, if there is one. */
  findExtension(uri: string, local: string): FunctionDefinition | undefined;
  /** How results are written. */
  readonly serialization: Serialization;
  /** The settings of a further result, from its own and the principal result's. */
  secondarySettings(own: OutputSettings, principal: OutputSettings): OutputSettings;
  /** Whether an empty result makes, or empties, the output file. */
  readonly writesEmptyFile: boolean;
  /** A warning, if the names that a stylesheet tests miss those of a source by their namespace. */
  namespaceHint?(tree: Tree, root: number, tests: readonly string[]): string | undefined;
  /** Holds the machine of a job that has stopped for a URL. Without it, each attempt starts afresh. */
  interrupt?(machine: Machine): InterruptedJob;
  /** The `from` pattern of xsl:number is also tried on the current node. */
  readonly numberFromSelf: boolean;
  /** How a sort key orders texts, from what it and the sort's first key ask for. Undefined is by code point. */
  collationOf(own: Collation, first: Collation): Collation | undefined;
  /** How a stylesheet is told the URI of an entity or a document, given the source of the run. */
  displayUri(uri: string, source: Resource | undefined): string;
  /** Another number() of a string. It rounds a fraction before it adds it to the whole part. */
  parseNumber?(text: string): number;
  /** xsl:number's format: what splits it into tokens, and how each writes a number. */
  readonly numbering: {
    readonly token: RegExp;
    compileToken(token: string, options: NumberingOptions): (value: number) => string;
  };
}

/** The ways of writing numbers are added by a layer that may import them. */
export const STANDARD_RUNTIME_HABITS: Omit<RuntimeHabits, 'numbering'> = {
  ...STANDARD_XML_HABITS,
  numberToString,
  findExtension: () => undefined,
  serialization: STANDARD_SERIALIZATION,
  secondarySettings: (own) => own,
  writesEmptyFile: true,
  numberFromSelf: false,
  collationOf: (own) => (own.language || own.caseOrder ? own : undefined),
  displayUri: (uri) => uri,
};

export interface RunEnvironment extends Environment<RuntimeHabits> {
  /** Opens a document that the host's caller gave as a parameter, in a form that only the host knows. */
  open?(source: unknown): DocumentSource;
}
