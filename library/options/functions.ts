import { DomView } from '../../engine/formats/dom/export.js';
import { copyDomNode } from '../../engine/formats/dom/import.js';
import { domNodesIn } from '../../engine/formats/dom/types.js';
import { callOnce, XsltError } from '../../engine/host.js';
import type { CallContext, FunctionDefinition, NodeSet, Value } from '../../engine/run.js';
import { describe } from '../base/errors.js';
import { systemReason } from '../base/system-error.js';
import { implementation } from './dom.js';
import { functionTable } from './function-table.js';
import type { DomNode, ExtensionFunction, ProcessorOptions } from './types.js';

function viewOf({ state, tree }: CallContext): DomView {
  if (!state.has(DomView)) state.set(DomView, new DomView(tree, implementation));
  return state.get(DomView) as DomView;
}

/** An array of DOM nodes that turns into the string that XPath would make of it. */
function toArray(nodes: NodeSet, context: CallContext): DomNode[] {
  const text = context.string(nodes);
  const array = nodes.map((node) => viewOf(context).domNode(node));
  return Object.defineProperty(array, 'toString', { value: () => text });
}

function toArgument(value: Value, context: CallContext): unknown {
  if (typeof value !== 'object') return value;
  return Array.isArray(value) ? toArray(value, context) : context.string(value);
}

function toValue(result: unknown, name: string, context: CallContext): Value {
  if (result === undefined || result === null) return '';
  if (typeof result === 'string' || typeof result === 'number' || typeof result === 'boolean') return result;
  const nodes = domNodesIn(result);
  if (nodes !== undefined) {
    const view = viewOf(context);
    return context.inDocumentOrder(nodes.flatMap((node) => view.treeNode(node) ?? copyDomNode(context.tree, node)));
  }
  // Its failure is of no more use, and must not end the process as an unhandled rejection.
  if (result instanceof Promise) result.catch(() => {});
  throw new XsltError('EXTENSION_FAILED', `the function ${name} returned ${describe(result)}`, {
    hint: 'return a string, number, boolean, DOM node or array of DOM nodes, synchronously',
  });
}

function define(name: string, body: ExtensionFunction): FunctionDefinition {
  function invoke(context: CallContext, values: Value[]): unknown {
    const given = values.map((value) => toArgument(value, context));
    try {
      return body(...(given as never[]));
    } catch (cause) {
      throw new XsltError('EXTENSION_FAILED', `the function ${name} threw: ${systemReason(cause)}`, { cause });
    }
  }
  return {
    parameters: ['any'],
    required: 0,
    variadic: true,
    returns: 'any',
    call(context, ...values: Value[]) {
      const result = callOnce(context.environment, name, () => invoke(context, values));
      return toValue(result, name, context);
    },
  };
}

/** The user's JavaScript functions, as an engine calls them. */
export function defineFunctions(functions: ProcessorOptions['functions']): Map<string, FunctionDefinition> {
  return new Map(functionTable(functions).map(([name, body]) => [name, define(name, body)]));
}
