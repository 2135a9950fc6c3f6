import type { Value } from '../../core/machine/function-definition.js';
import type { Job } from '../../core/machine/job.js';
import { Machine } from '../../core/machine/machine.js';
import type { ExpressionSite } from '../../core/machine/program.js';
import { isNodes } from '../../core/values/conversions.js';
import type { Xslt1Manifest } from '../../runtime/program.js';
import type { Tree } from '../../tree/tree.js';
import type { CompileEnvironment } from './habits.js';
import { isInstruction } from './instructions/table.js';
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

type XPathValue = string | number | boolean | readonly number[];

/** Compiles expressions outside any stylesheet, for the documents that one tree holds in turn. */
export class XPathEvaluator {
  private readonly machine: Machine;
  private readonly site: ExpressionSite;
  private readonly job: Job;
  private readonly values: Value[];

  constructor(tree: Tree, uri: string, { environment, namespaces, variables, functions, optimize }: XPathOptions) {
    const site: ExpressionSite = {
      node: 0,
      moduleUri: uri,
      baseUri: uri,
      forwards: false,
      bindings: [...namespaces],
      variables: [...(variables?.keys() ?? [])],
    };
    const manifest: Xslt1Manifest = {
      output: {},
      parameters: [],
      spaceRules: [],
      decimalFormats: [],
      site,
      elementTests: [],
    };
    const stylesheet = new Stylesheet(environment.habits, environment.limits, { functions, optimize }, isInstruction);
    this.machine = new Machine(new GeneratedProgram({ stylesheet, manifest, tree, modules: new Map() }), tree);
    this.site = site;
    this.values = [...(variables?.values() ?? [])];
    // An expression has no result to write, so it touches no other part of a job.
    this.job = { environment, source: { uri }, parameters: new Map() } as unknown as Job;
    this.machine.begin(this.job);
  }

  /** The function is for use between `begin` and `end`. */
  compile(expression: string): (node: number) => XPathValue {
    const { machine, values } = this;
    const linked = machine.expression(expression, this.site);
    return (node) => {
      try {
        const value: Value = linked(node, 1, 1, node, 0, ...values);
        return typeof value !== 'object' || isNodes(value) ? value : [value.root()];
      } catch (error) {
        throw machine.exhaustion(error) ?? error;
      }
    };
  }

  /** Takes the node's document as the source. */
  begin(node: number): void {
    this.machine.begin(this.job);
    this.machine.setSource(this.machine.tree.root(node));
  }

  /** Empties the tree. */
  end(): void {
    this.machine.end();
  }
}

/** Evaluates one expression. The result is a string, number, boolean or nodes of the tree. */
export function evaluateXPath(tree: Tree, node: number, expression: string, options: XPathOptions): XPathValue {
  const evaluator = new XPathEvaluator(tree, tree.documentOf(node).uri, options);
  evaluator.begin(node);
  return evaluator.compile(expression)(node);
}
