import type { Code } from '../../codegen/code.js';
import { evaluate } from '../../codegen/evaluate.js';
import type { FunctionDefinition } from '../../core/machine/function-definition.js';
import {
  describeDeclaration,
  type Factory,
  type Helpers,
  isExpressionId,
  type Program,
} from '../../core/machine/program.js';
import type { Xslt1Manifest, Xslt1Program } from '../../runtime/program.js';
import * as helpers from '../../runtime/run/helpers.js';
import { placeOf } from '../../tree/location.js';
import type { DocumentSource } from '../../xml/document-source.js';
import type { XsltHabits } from './habits.js';
import type { Analysis } from './read.js';
import { generateUnit } from './units/generate.js';

/** A program that generates each unit from the stylesheet when it is first needed. */
export class GeneratedProgram implements Xslt1Program {
  readonly manifest: Xslt1Manifest;
  readonly helpers: Helpers = helpers;
  readonly habits: XsltHabits;
  /** Each job that waits for a URL has a machine of its own, and they all share the code. */
  private readonly factories = new Map<string, Factory>();

  constructor(readonly analysis: Analysis) {
    this.manifest = analysis.manifest;
    this.habits = analysis.stylesheet.habits;
  }

  source(id: string): Code {
    return generateUnit(this.analysis.stylesheet, JSON.parse(id));
  }

  factory(id: string): Factory {
    const factory = this.factories.get(id) ?? evaluate<Factory>(this.source(id));
    if (!isExpressionId(id)) this.factories.set(id, factory);
    return factory;
  }

  extension(uri: string, local: string): FunctionDefinition | undefined {
    return this.analysis.stylesheet.extension(uri, local);
  }

  isAvailable(kind: 'element' | 'function', name: string): boolean {
    return this.analysis.stylesheet.isAvailable(kind, name);
  }

  place(node: number): ReturnType<Program['place']> {
    return node === 0 ? {} : placeOf(this.analysis.tree, node);
  }

  describe(node: number): ReturnType<Program['describe']> {
    return describeDeclaration(this.analysis.tree, node);
  }

  module(uri: string): DocumentSource | undefined {
    return this.analysis.modules.get(uri);
  }
}
