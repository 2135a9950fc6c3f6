import { type Code, data, js, literal } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import { resolveName } from '../../../core/values/qualified-names.js';
import type { Expression } from '../ast.js';
import type { Context } from '../context.js';
import { Reach } from '../dependencies.js';
import { emitAny, emitFirst, emitNumber, emitString } from '../emit.js';
import { typeOf } from '../types.js';
import type { CompiledFunction, FunctionTable } from './definition.js';
import { nodeSetArgument, ofFirstNode } from './node-set.js';

/** The namespaces in scope, as a `Scope` at run time. */
export function emitScope({ unit, site }: Context): Code {
  return unit.constant(unit.call('scopeOf', data(site.scope.bindings)));
}

/** The expanded name that a string argument spells, if that is known at compile time. */
function knownName(operand: Expression, { site }: Context, useDefault = false): string | undefined {
  return operand.kind === 'string' ? resolveName(operand.value, site.scope, useDefault) : undefined;
}

function emitName(operand: Expression, context: Context, useDefault = false): Code {
  const known = knownName(operand, context, useDefault);
  if (known !== undefined) return literal(known);
  return context.unit.call('requireName', emitString(operand, context), emitScope(context), useDefault);
}

function availability(kind: 'element' | 'function'): CompiledFunction {
  return {
    arity: [1, 1],
    returns: 'boolean',
    emit: ([name], context) => {
      const known = knownName(name, context, kind === 'element');
      if (known !== undefined) return literal(context.declarations.isAvailable(kind, known));
      return js`machine.program.isAvailable(${kind},${emitName(name, context, kind === 'element')})`;
    },
  };
}

/** The number that generate-id() spells. */
export function emitIdentity(node: Code, { unit, declarations }: Context): Code {
  return declarations.habits.serialIds ? unit.call('serialOf', MACHINE, node) : node;
}

/** XSLT 1.0, sections 12 and 15. */
export const xsltFunctions = (): FunctionTable => ({
  current: { arity: [0, 0], returns: 'node', needs: { current: true }, emit: (_, { current }) => current },
  document: {
    arity: [1, 2],
    returns: 'nodes',
    emit: ([references, base], context) => {
      const { moduleUri, baseUri } = context.site;
      const value = emitAny(references, context);
      const baseNode = base && emitFirst(nodeSetArgument(base, context), context);
      const call = context.unit.instance('DocumentCall', MACHINE, moduleUri, baseUri, context.site.node);
      return js`${call}.load(${[value, baseNode]})`;
    },
  },
  key: {
    arity: [2, 2],
    returns: 'nodes',
    needs: { reach: Reach.Root },
    emit: ([name, value], context) => {
      const lookup = context.unit.call('keyOf', MACHINE, emitName(name, context));
      const key = knownName(name, context) === undefined ? lookup : context.unit.constant(lookup);
      const type = typeOf(value, context);
      if (type === 'node') return js`${key}.findByNode(${context.node},${emitFirst(value, context)},depth)`;
      if (type === 'nodes' || type === 'any')
        return js`${key}.findAll(${context.node},${emitAny(value, context)},depth)`;
      return js`${key}.find(${context.node},${emitString(value, context)},depth)`;
    },
  },
  'format-number': {
    arity: [2, 3],
    returns: 'string',
    emit: ([value, picture, name], context) => {
      const formatter = context.unit.own(js`new ${context.unit.helper('NumberFormatter')}(machine)`);
      const operands = [emitNumber(value, context), emitString(picture, context), name ? emitName(name, context) : ''];
      return js`${formatter}.format(${operands})`;
    },
  },
  'generate-id': ofFirstNode((node, context) => {
    const id = emitIdentity(node, context);
    return context.unit.call('generateId', context.declarations.lookAhead ? js`machine.certainId(${id})` : id);
  }),
  'unparsed-entity-uri': {
    arity: [1, 1],
    returns: 'string',
    needs: { reach: Reach.Root },
    emit: ([name], context) => context.unit.call('unparsedEntityUri', MACHINE, context.node, emitString(name, context)),
  },
  'system-property': {
    arity: [1, 1],
    returns: 'any',
    emit: ([name], context) => context.unit.call('systemProperty', MACHINE, emitName(name, context)),
  },
  'element-available': availability('element'),
  'function-available': availability('function'),
});
