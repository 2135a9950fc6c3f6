import { type Code, data, js } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import { EXSLT_COMMON, NODE_SET_FUNCTIONS } from '../../../core/machine/extension-names.js';
import type { FunctionDefinition, ValueType } from '../../../core/machine/function-definition.js';
import { expandedName } from '../../../tree/names.js';
import type { Call, Expression } from '../ast.js';
import type { Context, StylesheetFunction } from '../context.js';
import { asAny, asNodes } from '../convert.js';
import { Reach } from '../dependencies.js';
import { emitAny, emitBoolean, emitNumber, emitString, emitValue } from '../emit.js';
import type { CompiledFunction, FunctionTable } from './definition.js';

/** The extension functions that need to know how the engine holds values. */
export function builtInExtensions(): FunctionTable {
  const nodeSet: CompiledFunction = {
    arity: [1, 1],
    returns: 'nodes',
    emit: ([value], context) => context.unit.call('toNodeSet', MACHINE, emitAny(value, context)),
  };
  return {
    ...Object.fromEntries(NODE_SET_FUNCTIONS.map((name) => [name, nodeSet])),
    '{http://icl.com/saxon}expression': {
      arity: [1, 1],
      returns: 'any',
      emit: ([text], context) =>
        js`new ${context.unit.helper('StoredExpression')}(machine,${emitString(text, context)})`,
    },
    [`{${EXSLT_COMMON}}object-type`]: {
      arity: [1, 1],
      returns: 'string',
      emit: ([value], context) => context.unit.call('objectType', emitAny(value, context)),
    },
  };
}

function emitArgument(operand: Expression, type: ValueType, context: Context): Code {
  if (type === 'nodes') return asNodes(emitValue(operand, context), context, true);
  return { string: emitString, number: emitNumber, boolean: emitBoolean, any: emitAny }[type](operand, context);
}

/** The local variables in scope, by name. */
function visibleVariables(context: Context): Map<string, Code> {
  const visible = new Map<string, Code>();
  for (let variable = context.variables; variable !== undefined; variable = variable.outer) {
    const { name, value, path } = variable;
    if (!visible.has(name)) visible.set(name, path ? emitAny(path, context) : asAny(value, context));
  }
  return visible;
}

/** An EXSLT function or one of the user's. */
export function definedFunction({ uri, local, written }: Call, definition: FunctionDefinition): CompiledFunction {
  const { parameters, required = parameters.length, variadic, returns, pure, dynamic } = definition;
  return {
    arity: [required, variadic ? Number.POSITIVE_INFINITY : parameters.length],
    returns,
    needs: pure
      ? { costly: true }
      : { reach: Reach.Node, impure: true, position: dynamic, size: dynamic, current: dynamic },
    emit: (operands, context) => {
      const { unit, site } = context;
      const values = operands.map((operand, index) =>
        emitArgument(operand, parameters[Math.min(index, parameters.length - 1)], context),
      );
      const variables = dynamic ? visibleVariables(context) : new Map<string, Code>();
      const { node, moduleUri, baseUri, forwards } = site;
      const where = {
        node,
        moduleUri,
        baseUri,
        forwards,
        bindings: site.scope.bindings,
        variables: [...variables.keys()],
      };
      const call = unit.own(js`new ${unit.helper('ExtensionCall')}(machine,${[uri, local, written, data(where)]})`);
      const rest = dynamic
        ? js`,${[context.position, context.size, context.current]},[${[...variables.values()]}]`
        : js``;
      return js`${call}.invoke([${values}],depth,${context.node}${rest})`;
    },
  };
}

/** A func:function. */
export function stylesheetFunction({ uri, local }: Call, declared: StylesheetFunction): CompiledFunction {
  return {
    arity: [0, declared.parameterCount],
    returns: 'any',
    needs: { reach: Reach.Node, impure: true, position: declared.usesFocus, size: declared.usesFocus },
    emit: (operands, context) => {
      const { unit, deep, node, position, size } = context;
      unit.makesCalls = true;
      const values = operands.map((operand) => emitAny(operand, context));
      const call = js`${unit.link(['function', deep, expandedName(uri, local)])}(${[node, position, size, js`depth+1`, ...values]})`;
      return deep ? js`(yield ${call})` : call;
    },
  };
}
