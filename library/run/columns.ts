import { TIMED_OUT, withTimeout } from '#platform';
import type { Tree } from '../../engine/documents.js';
import { limitExceeded } from '../../engine/host.js';
import { bindingsOf, defaultNamespaceHint, XPathEvaluator } from '../../engine/query.js';
import { toXsltError } from '../base/errors.js';
import type { RowOptions } from '../options/host-types.js';
import type { Call } from '../sources/call.js';

/** A node-set gives a string for each node. */
export type Cell = string | number | boolean | string[];

/** The columns that the caller chose, compiled for one tree. Their prefixes are those of the first record. */
export class Columns {
  private readonly evaluator: XPathEvaluator;
  private readonly expressions: ReturnType<XPathEvaluator['compile']>[];

  constructor(
    private readonly tree: Tree,
    first: number,
    { columns = [], namespaces: given = {} }: RowOptions,
    private readonly call: Call,
  ) {
    const root = tree.root(first);
    const namespaces = new Map([...bindingsOf(tree, root), ...Object.entries(given)]);
    this.evaluator = new XPathEvaluator(tree, tree.documentOf(root).uri, { environment: call, namespaces });
    this.expressions = columns.map(([name, xpath]) => {
      try {
        const hint = defaultNamespaceHint(tree, root, xpath, namespaces);
        if (hint !== undefined) call.report({ kind: 'warning', text: `in the column ${name}, ${hint}` });
        return this.evaluator.compile(xpath);
      } catch (thrown) {
        const error = toXsltError(thrown, 'stylesheet');
        error.message = `in the column ${name}, ${error.message}`;
        throw error;
      }
    });
  }

  /** It empties the tree. */
  cellsOf(record: number): Cell[] {
    const { limits } = this.call;
    this.evaluator.begin(record);
    try {
      if (limits.time === Number.POSITIVE_INFINITY) return this.evaluate(record);
      return withTimeout(() => this.evaluate(record), limits.time);
    } catch (error) {
      throw error === TIMED_OUT ? limitExceeded('time', limits) : error;
    } finally {
      this.evaluator.end();
    }
  }

  private evaluate(record: number): Cell[] {
    return this.expressions.map((expression) => {
      const value = expression(record);
      return typeof value === 'object' ? value.map((node) => this.tree.stringValue(node)) : value;
    });
  }
}
