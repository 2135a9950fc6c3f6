import { limitExceeded } from '../base/limits.js';
import type { CallContext, FunctionDefinition, NodeSet, Value } from '../core/machine/function-definition.js';
import { lineNumberOf } from './line-number.js';
import type { ExtensionModule } from './module.js';
import { mostPairs, textNodeOf } from './results.js';
import { sets } from './sets.js';
import { cutAt, WHITE_SPACE } from './strings.js';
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
    call: (context: CallContext) => context.displayUri(context.tree.documentOf(context.node).uri),
  },
});

/** Unlike EXSLT's, Xalan's tokens are text nodes, and no delimiters leave the text whole. */
function tokenize(context: CallContext, text: string, delimiters = WHITE_SPACE): NodeSet {
  const most = mostPairs(context);
  const tokens: number[] = [];
  cutAt(delimiters, text, (start, end) => {
    if (end > start && tokens.push(...textNodeOf(context, text.slice(start, end))) > most)
      throw limitExceeded('fragmentNodes', context.environment.limits);
  });
  return tokens;
}

function hasSameNodes(_: CallContext, first: NodeSet, second: NodeSet): boolean {
  return first.length === second.length && first.every((node, index) => node === second[index]);
}

/** Xalan's own functions. The engine itself has nodeset(). */
export function xalan(): ExtensionModule {
  const { difference, distinct, intersection } = sets();
  return {
    difference,
    distinct,
    intersection,
    evaluate: evaluate(),
    hasSameNodes: { parameters: ['nodes', 'nodes'], returns: 'boolean', pure: true, call: hasSameNodes },
    tokenize: { parameters: ['string', 'string'], required: 1, returns: 'nodes', call: tokenize },
  };
}

/** From a draft of XPath 2.0, which libxml2 follows. */
export const draftFunctions = (): ExtensionModule => ({
  'escape-uri': { parameters: ['string', 'boolean'], returns: 'string', pure: true, call: escapeUri },
});

/** The module with which xsltproc checks that extensions work. */
export const libxslt = (): ExtensionModule => ({
  test: { parameters: ['any'], returns: 'any', call: (_: CallContext, value: Value): Value => value },
});
