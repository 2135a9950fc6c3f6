import type { CallContext, FunctionDefinition, NodeSet, Value } from '../runtime/function-definition.js';
import { lineNumberOf } from './line-number.js';
import type { ExtensionModule } from './module.js';
import { escapeUri } from './uri-escapes.js';

const evaluate = (): FunctionDefinition => ({
  parameters: ['string'],
  returns: 'any',
  dynamic: true,
  call: (context: CallContext, expression: string): Value =>
    context.evaluate(expression, context.node, context.position, context.size),
});

/** The functions of Saxon 6 that libxslt has. The engine itself has node-set() and expression(). */
export const saxon = (): ExtensionModule => ({
  evaluate: evaluate(),
  eval: evaluate(),
  'line-number': {
    parameters: ['nodes'],
    required: 0,
    returns: 'number',
    call: ({ tree, node }: CallContext, nodes: NodeSet = [node]): number =>
      nodes.length === 0 ? -1 : lineNumberOf(tree, nodes[0]),
  },
  systemId: {
    parameters: [],
    returns: 'string',
    call: (context: CallContext) => context.spell(context.tree.documentOf(context.node).uri),
  },
});

/** From a draft of XPath 2.0, which libxml2 follows. */
export const draftFunctions = (): ExtensionModule => ({
  'escape-uri': { parameters: ['string', 'boolean'], returns: 'string', pure: true, call: escapeUri },
});

/** The module with which xsltproc checks that extensions work. */
export const libxslt = (): ExtensionModule => ({
  test: { parameters: ['any'], returns: 'any', call: (_: CallContext, value: Value): Value => value },
});
