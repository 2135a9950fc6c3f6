import type { Value } from '../../core/machine/function-definition.js';
import type { Job } from '../../core/machine/job.js';
import { Machine } from '../../core/machine/machine.js';
import type { ExpressionSite } from '../../core/machine/program.js';
import { isNodes } from '../../core/values/conversions.js';
import type { Xslt1Manifest } from '../../runtime/program.js';
import type { Tree } from '../../tree/tree.js';
import type { CompileEnvironment } from './habits.js';
import type { CompileOptions } from './options.js';
import { GeneratedProgram } from './program.js';
import { Stylesheet } from './stylesheet.js';

export interface XPathOptions extends Pick<CompileOptions, 'functions' | 'optimize'> {
  readonly environment: CompileEnvironment;
  /** From prefix to namespace. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** By expanded name. */
  readonly variables?: ReadonlyMap<string, Value>;
}

/** Evaluates an expression outside any stylesheet. The result is a string, number, boolean or nodes of the tree. */
export function evaluateXPath(
  tree: Tree,
  node: number,
  expression: string,
  { environment, namespaces, variables = new Map(), functions, optimize }: XPathOptions,
): string | number | boolean | readonly number[] {
  const { uri } = tree.documentOf(node);
  const bindings = [...namespaces];
  const site: ExpressionSite = {
    node: 0,
    moduleUri: uri,
    baseUri: uri,
    forwards: false,
    bindings,
    variables: [...variables.keys()],
  };
  const manifest: Xslt1Manifest = {
    output: {},
    parameters: [],
    spaceRules: [],
    decimalFormats: [],
    site,
    elementTests: [],
  };
  const stylesheet = new Stylesheet(environment.habits, environment.limits, { functions, optimize });
  const machine = new Machine(new GeneratedProgram({ stylesheet, manifest, tree, modules: new Map() }), tree);
  // An expression has no result to write, so it touches no other part of a job.
  machine.begin({ environment, source: { uri }, parameters: new Map() } as unknown as Job);
  machine.setSource(tree.root(node));
  try {
    const value: Value = machine.expression(expression, site)(node, 1, 1, node, 0, ...variables.values());
    return typeof value !== 'object' || isNodes(value) ? value : [value.root()];
  } catch (error) {
    throw machine.exhaustion(error) ?? error;
  }
}
