import { type ErrorCode, XsltError } from '../base/errors.js';
import type { CallContext, NodeSet, Value } from '../core/machine/function-definition.js';
import { Kind } from '../tree/kind.js';
import type { ExtensionModule } from './module.js';
import { ElementRow } from './results.js';

const INVALID_EXPRESSION: readonly ErrorCode[] = ['XPATH_SYNTAX', 'XPATH_TYPE', 'UNKNOWN_FUNCTION', 'UNKNOWN_PREFIX'];

/** An expression that is invalid gives `otherwise`, with a warning; one that is empty gives it silently. */
function guarded<Result>(context: CallContext, expression: string, otherwise: Result, run: () => Result): Result {
  if (expression === '') return otherwise;
  try {
    return run();
  } catch (error) {
    if (!(error instanceof XsltError && INVALID_EXPRESSION.includes(error.code)) || error.phase === 'stylesheet')
      throw error;
    context.warn(`cannot evaluate ${JSON.stringify(expression)}: ${error.message}`, error);
    return otherwise;
  }
}

const evaluate = (context: CallContext, expression: string): Value =>
  guarded<Value>(context, expression, [], () =>
    context.evaluate(expression, context.node, context.position, context.size),
  );

/** The expression's value for each node, with the nodes as the context list. */
const valuesFor = (context: CallContext, nodes: NodeSet, expression: string): Value[] =>
  guarded(context, expression, [], () =>
    nodes.map((node, index) => context.evaluate(expression, node, index + 1, nodes.length)),
  );

/** Node-sets are joined. Any other value becomes an exsl:number, exsl:string or exsl:boolean element. */
function map(context: CallContext, nodes: NodeSet, expression: string): NodeSet {
  const values = valuesFor(context, nodes, expression);
  const found = values.filter((value) => Array.isArray(value)).flat();
  const atoms = values.filter((value) => typeof value !== 'object');
  if (atoms.length === 0) return context.inDocumentOrder(found);
  const row = new ElementRow(context);
  for (const atom of atoms) {
    const name = context.tree.names.name(Kind.Element, 'exsl', typeof atom, 'http://exslt.org/common');
    row.add(name, atom === false ? '' : context.string(atom));
  }
  return context.inDocumentOrder(found.concat(row.finish()));
}

/** Applies the expression to the nodes, then to the nodes that it gave, until it gives no new ones. */
function closure(context: CallContext, nodes: NodeSet, expression: string): NodeSet {
  const reached = new Set<number>();
  for (let latest = nodes; latest.length > 0; ) {
    const values = valuesFor(context, latest, expression);
    if (!values.every((value) => Array.isArray(value))) return [];
    latest = context.inDocumentOrder(values.flat().filter((node) => reached.size < reached.add(node).size));
  }
  return context.inDocumentOrder([...reached]);
}

const fold = (combine: (first: number, second: number) => number, ofNone: number): ExtensionModule[string] => ({
  parameters: ['nodes', 'string'],
  returns: 'number',
  dynamic: true,
  call(context: CallContext, nodes: NodeSet, expression: string): number {
    const numbers = valuesFor(context, nodes, expression).map((value) => context.number(value));
    if (numbers.length < nodes.length) return Number.NaN;
    return numbers.length === 0 ? ofNone : numbers.reduce((total, next) => combine(total, next));
  },
});

/** EXSLT dynamic. */
export const dynamic = (): ExtensionModule => ({
  evaluate: { parameters: ['string'], returns: 'any', dynamic: true, call: evaluate },
  map: { parameters: ['nodes', 'string'], returns: 'nodes', dynamic: true, call: map },
  closure: { parameters: ['nodes', 'string'], returns: 'nodes', dynamic: true, call: closure },
  min: fold(Math.min, Number.NaN),
  max: fold(Math.max, Number.NaN),
  sum: fold((first, second) => first + second, 0),
});
