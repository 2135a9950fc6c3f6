import type { CallContext, FunctionDefinition, NodeSet, Value } from '../runtime/function-definition.js';
import { lineNumberOf } from './line-number.js';
import type { ExtensionModule } from './module.js';

const evaluate = (): FunctionDefinition => ({
  parameters: ['string'],
  returns: 'any',
  dynamic: true,
  call: (context: CallContext, expression: string): Value =>
    context.evaluate(expression, context.node, context.position, context.size),
});

/** The functions of Saxon 6 that libxslt has. A stored expression is its text: the engine keeps what it compiles. */
export const saxon = (): ExtensionModule => ({
  evaluate: evaluate(),
  eval: evaluate(),
  expression: { parameters: ['string'], returns: 'string', pure: true, call: (_: CallContext, text: string) => text },
  'line-number': {
    parameters: ['nodes'],
    required: 0,
    returns: 'number',
    call: ({ tree, node }: CallContext, nodes: NodeSet = [node]): number =>
      nodes.length === 0 ? -1 : lineNumberOf(tree, nodes[0]),
  },
  systemId: { parameters: [], returns: 'string', call: ({ tree, node }: CallContext) => tree.documentOf(node).uri },
});

/** The module with which xsltproc checks that extensions work. */
export const libxslt = (): ExtensionModule => ({
  test: { parameters: ['any'], returns: 'any', call: (_: CallContext, value: Value): Value => value },
});
