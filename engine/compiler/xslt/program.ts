import type { Code } from '../../codegen/code.js';
import { evaluate } from '../../codegen/evaluate.js';
import type { FunctionDefinition } from '../../runtime/machine/function-definition.js';
import { type Factory, isExpressionId, type Manifest, type Program } from '../../runtime/machine/program.js';
import * as helpers from '../../runtime/run/helpers.js';
import { Kind } from '../../tree/kind.js';
import { placeOf } from '../../tree/location.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { StyleElement } from './element.js';
import type { XsltHabits } from './habits.js';
import type { Analysis } from './read.js';
import { generateUnit } from './units/generate.js';

/** A program that generates each unit from the stylesheet when it is first needed. */
export class GeneratedProgram implements Program {
  readonly manifest: Manifest;
  readonly helpers: object = helpers;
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
    const { tree } = this.analysis;
    let top = node;
    for (let above = tree.parent[top]; tree.kind(above) === Kind.Element; above = tree.parent[top]) {
      const { uri, local } = tree.name(above);
      if (uri === XSLT_NAMESPACE && (local === 'stylesheet' || local === 'transform')) break;
      top = above;
    }
    if (tree.kind(tree.parent[top]) === Kind.Root) return { label: 'template match="/"', match: '/' };
    const element = new StyleElement(tree, top, undefined, { precedence: 0, lowest: 0 }, true);
    const [name, match, mode] = ['name', 'match', 'mode'].map((attribute) => element.attribute(attribute));
    const written = Object.entries({ name, match, mode }).flatMap(([key, value]) =>
      value === undefined ? [] : `${key}="${value}"`,
    );
    return { label: [element.name.local, ...written].join(' '), name, match, mode };
  }

  module(uri: string): DocumentSource | undefined {
    return this.analysis.modules.get(uri);
  }
}
