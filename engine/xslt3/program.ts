import type { Environment } from '../base/environment.js';
import type { XsltError } from '../base/errors.js';
import type { Code } from '../codegen/code.js';
import { evaluate } from '../codegen/evaluate.js';
import type { FunctionDefinition } from '../core/machine/function-definition.js';
import type { RuntimeHabits } from '../core/machine/habits.js';
import {
  describeDeclaration,
  type Factory,
  type Helpers,
  isExpressionId,
  type Manifest,
  type PackageName,
  type Program,
} from '../core/machine/program.js';
import { placeOf } from '../tree/location.js';
import { raise } from '../xdm/errors.js';
import type { DocumentSource } from '../xml/document-source.js';
import { toOutputSettings } from '../xpath3/serialize/parameters.js';
import { analyse } from './declarations/analyse.js';
import { REFERENCES } from './declarations/references.js';
import { spaceRulesOf } from './declarations/space.js';
import { type Options, Stylesheet } from './link/stylesheet.js';
import { latestPackage, PACKAGE_HINT } from './link/use-package.js';
import { parseRanges } from './link/versions.js';
import { habitsOfRun } from './runtime/habits.js';
import * as helpers from './runtime/helpers.js';
import { generateUnit } from './units/generate.js';

export type { Options };

/** What static expressions run with, while the stylesheet is still being read. */
const UNREAD: Manifest = {
  output: {},
  parameters: [],
  spaceRules: [],
  site: { node: 0, moduleUri: '', baseUri: '', forwards: false, bindings: [], variables: [] },
  elementTests: [],
};

function manifestOf({ packages, elementTests, staticParameters }: Stylesheet): Manifest {
  const [main] = packages;
  const rules = packages.map(spaceRulesOf);
  const parameters = main
    .all('variable')
    .filter(({ element }) => element.is('param'))
    .sort((a, b) => b.element.level.precedence - a.element.level.precedence);
  return {
    xsltVersion: '3.0',
    output: toOutputSettings(main.outputs.get('') ?? {}),
    parameters: parameters.map(({ name, element }) => ({ name, select: element.get('select') })),
    staticParameters: [...staticParameters],
    spaceRules: rules[0],
    packageSpaceRules: rules.map((own) => (JSON.stringify(own) === JSON.stringify(rules[0]) ? null : own)),
    site: { ...main.contextAt(main.top).siteData, node: main.top.node, forwards: false, variables: [] },
    elementTests: [...elementTests],
  };
}

/** A stylesheet of XSLT 2.0 or 3.0, which generates each unit when it is first needed. */
export class Xslt3Program implements Program {
  manifest: Manifest = UNREAD;
  readonly helpers: Helpers = helpers;
  readonly habits: RuntimeHabits;
  readonly stylesheet: Stylesheet;
  private readonly factories = new Map<string, Factory>();

  constructor(environment: Environment<RuntimeHabits>, options: Options) {
    this.habits = habitsOfRun(environment.habits);
    this.stylesheet = new Stylesheet(environment, options, REFERENCES);
  }

  /** Reads and checks a stylesheet, and returns its static errors. */
  read(main: DocumentSource): XsltError[] {
    const { stylesheet } = this;
    stylesheet.attempt(() => {
      analyse(main, stylesheet, this);
      this.manifest = manifestOf(stylesheet);
    });
    return stylesheet.errors;
  }

  source(id: string): Code {
    return generateUnit(this.stylesheet, JSON.parse(id));
  }

  factory(id: string): Factory {
    const factory = this.factories.get(id) ?? evaluate<Factory>(this.source(id));
    if (!isExpressionId(id)) this.factories.set(id, factory);
    return factory;
  }

  compile(
    main: DocumentSource | PackageName,
    environment: Environment<RuntimeHabits>,
    parameters: Options['parameters'],
  ): Program {
    const { stylesheet } = this;
    const source =
      'read' in main ? main : latestPackage(stylesheet, main.name, parseRanges(main.version) ?? (() => false));
    if (source === undefined) raise('FOXT0002', 'there is no package of that name and version', PACKAGE_HINT);
    return readStylesheet(source, environment, { ...stylesheet.options, parameters, profile: false });
  }

  extension(uri: string, local: string): FunctionDefinition | undefined {
    return this.stylesheet.extension(uri, local);
  }

  place(node: number): ReturnType<Program['place']> {
    return node === 0 ? {} : placeOf(this.stylesheet.documents.tree, node);
  }

  describe(node: number): ReturnType<Program['describe']> {
    return describeDeclaration(this.stylesheet.documents.tree, node);
  }

  module(uri: string): DocumentSource | undefined {
    return this.stylesheet.documents.sources.get(uri);
  }
}

/** Throws the first static error. */
export function readStylesheet(
  main: DocumentSource,
  environment: Environment<RuntimeHabits>,
  options: Options,
): Xslt3Program {
  const program = new Xslt3Program(environment, options);
  const [error] = program.read(main);
  if (error !== undefined) throw error;
  return program;
}
