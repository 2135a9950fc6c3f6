import { XsltError } from '../../../engine/base/errors.js';
import type { RunEnvironment } from '../../../engine/core/machine/habits.js';
import type { Parameter } from '../../../engine/core/machine/job.js';
import type { CompileSettings } from '../backend.js';
import { entriesOf } from '../foreign/declarations.js';
import type { ParsedDocument } from '../foreign/documents.js';
import { compile } from './compile.js';
import { linked } from './library.js';
import type { Program } from './run.js';
import { dropOldVersions, numberResultDocuments, principalSettings } from './serialization.js';
import { type StaticValues, staticParametersOf, staticValuesOf } from './static-parameters.js';

const MOST_KEPT = 8;

type Parameters = ReadonlyMap<string, Parameter>;

/** A stylesheet, compiled once for each set of values that its static parameters are given. */
export class Variants {
  /** Every module that some variant has read, by URI. Only reading one shows which parameters it makes static. */
  private readonly known = new Map<string, ParsedDocument>();
  /** The least recently used is first. */
  private readonly programs = new Map<string, Program>();
  private staticNames = new Set<string>();

  constructor(
    private readonly main: ParsedDocument,
    private readonly settings: CompileSettings,
  ) {
    this.note([main]);
  }

  /** The main one first. */
  get modules(): ParsedDocument[] {
    return [...this.known.values()];
  }

  /** Whether an error may be for want of a static parameter that has no default. */
  lacksValueFor({ code }: XsltError, given: Parameters | undefined): boolean {
    if (code === 'ACCESS_DENIED' || code === 'LIMIT_EXCEEDED') return false;
    return staticParametersOf(this.modules).some(({ name, hasDefault }) => !hasDefault && !given?.has(name));
  }

  programFor(parameters: Parameters, environment: RunEnvironment): Program {
    for (;;) {
      const values = staticValuesOf(this.staticNames, parameters);
      const isComplete = (): boolean => staticValuesOf(this.staticNames, parameters).size === values.size;
      try {
        const program = this.variant(values, environment);
        if (isComplete()) return program;
      } catch (error) {
        if (!(error instanceof XsltError) || isComplete()) throw error;
      }
    }
  }

  private variant(values: StaticValues, environment: RunEnvironment): Program {
    const key = JSON.stringify([...values]);
    const program = this.programs.get(key) ?? this.compile(values, environment);
    this.programs.delete(key);
    this.programs.set(key, program);
    if (this.programs.size > MOST_KEPT) this.programs.delete(this.programs.keys().next().value as string);
    return program;
  }

  private compile(values: StaticValues, environment: RunEnvironment): Program {
    const modules = [this.main];
    try {
      const sef = compile(modules, values, environment, this.settings);
      const output = principalSettings(sef);
      const resultDocuments = numberResultDocuments(sef);
      dropOldVersions(sef);
      return { sef: linked(sef), modules, output, resultDocuments, entries: entriesOf(modules) };
    } catch (error) {
      throw error instanceof XsltError ? Object.assign(error, { phase: 'stylesheet' }) : error;
    } finally {
      this.note(modules);
    }
  }

  private note(modules: readonly ParsedDocument[]): void {
    for (const module of modules) if (!this.known.has(module.uri)) this.known.set(module.uri, module);
    this.staticNames = new Set(staticParametersOf(this.modules).map(({ name }) => name));
  }
}
