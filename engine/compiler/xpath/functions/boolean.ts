import { js, literal } from '../../../codegen/code.js';
import { TREE } from '../../../codegen/unit.js';
import { Reach } from '../dependencies.js';
import { emitBoolean, emitString } from '../emit.js';
import type { FunctionTable } from './definition.js';

/** XPath 1.0, section 4.3. */
export const booleanFunctions = (): FunctionTable => ({
  boolean: { arity: [1, 1], returns: 'boolean', emit: ([value], context) => emitBoolean(value, context) },
  not: { arity: [1, 1], returns: 'boolean', emit: ([value], context) => js`(!${emitBoolean(value, context)})` },
  true: { arity: [0, 0], returns: 'boolean', emit: () => literal(true) },
  false: { arity: [0, 0], returns: 'boolean', emit: () => literal(false) },
  lang: {
    arity: [1, 1],
    returns: 'boolean',
    needs: { reach: Reach.Node },
    emit: ([language], context) => context.unit.call('hasLanguage', TREE, context.node, emitString(language, context)),
  },
});
