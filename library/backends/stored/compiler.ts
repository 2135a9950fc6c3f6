import type { DocumentSource } from '../../../engine/documents.js';
import type { XsltError } from '../../../engine/host.js';
import type { Code, Program } from '../../../engine/run.js';
import type { Coverage } from '../../../engine/tracing/coverage.js';
import type { CompileEnvironment, XsltHabits } from '../../../engine/xslt1.js';
import type { CompileSettings } from '../backend.js';

/** A program that has read its stylesheet. */
export interface SourceProgram extends Program {
  /** The source of a unit's factory. */
  source(id: string): Code;
  /** Only the code of XSLT 1.0 asks. */
  isAvailable?(kind: 'element' | 'function', name: string): boolean;
}

/** One of the native engine's two compilers, as the stored form sees it. */
export interface Compiler<Read extends SourceProgram = SourceProgram> {
  /** The start of its keys in the store. */
  readonly name: string;
  /** Throws the first static error. */
  read(main: DocumentSource, environment: CompileEnvironment, settings: CompileSettings): Read;
  /** Reads it with counters in it. Such a program is never stored. */
  count(coverage: Coverage, ...reading: Parameters<Compiler['read']>): ReturnType<Coverage['compile']>;
  /** Every static error. */
  check(main: DocumentSource, environment: CompileEnvironment, settings: CompileSettings): XsltError[];
  /** The keys of the units that an ordinary run can call for, some more than once. */
  units(program: Read): Iterable<unknown>;
  /** What stored code runs with. */
  runtime(habits: XsltHabits): Pick<Program, 'habits' | 'helpers'>;
}
