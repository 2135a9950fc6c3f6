import { XsltError } from '../../../base/errors.js';
import { expandedName } from '../../../tree/names.js';
import type { Call } from '../ast.js';
import type { Declarations } from '../context.js';
import { functionHint } from '../hints.js';
import { booleanFunctions } from './boolean.js';
import type { CompiledFunction } from './definition.js';
import { builtInExtensions, definedFunction, stylesheetFunction } from './extension.js';
import { nodeSetFunctions } from './node-set.js';
import { numberFunctions } from './number.js';
import { stringFunctions } from './string.js';
import { xsltFunctions } from './xslt.js';

let table: ReadonlyMap<string, CompiledFunction> | undefined;

/** By expanded name. */
export function builtInFunctions(): ReadonlyMap<string, CompiledFunction> {
  const groups = [
    nodeSetFunctions,
    stringFunctions,
    booleanFunctions,
    numberFunctions,
    xsltFunctions,
    builtInExtensions,
  ];
  table ??= new Map(groups.flatMap((group) => Object.entries(group())));
  return table;
}

function findFunction(call: Call, declarations: Declarations): CompiledFunction | undefined {
  const name = expandedName(call.uri, call.local);
  const declared = call.uri === '' ? undefined : declarations.stylesheetFunction(name);
  if (declared !== undefined) return stylesheetFunction(call, declared);
  const builtIn = (table ?? builtInFunctions()).get(name);
  if (builtIn !== undefined) return builtIn;
  const definition = declarations.extension(call.uri, call.local);
  return definition && definedFunction(call, definition);
}

function accepts({ arity }: CompiledFunction, { operands }: Call): boolean {
  return operands.length >= arity[0] && operands.length <= arity[1];
}

function callError(call: Call, found: CompiledFunction | undefined, { scripts }: Declarations): XsltError {
  if (found === undefined) {
    const where = call.uri === '' ? '' : ` in the namespace ${call.uri}`;
    const script = scripts?.get(call.uri);
    const hint =
      call.uri === ''
        ? functionHint(call.local, builtInFunctions().keys())
        : script &&
          `${script} is never run: rewrite the function as a func:function, or supply it in JavaScript (--functions)`;
    return new XsltError('UNKNOWN_FUNCTION', `there is no function ${call.written}()${where}`, { hint });
  }
  const [least, most] = found.arity;
  const range = least === most ? `${least}` : Number.isFinite(most) ? `${least} to ${most}` : `${least} or more`;
  const wanted = `${range} argument${most === 1 ? '' : 's'}`;
  return new XsltError('XPATH_TYPE', `${call.written}() takes ${wanted}, not ${call.operands.length}`);
}

/** What is wrong with a call, if anything. */
export function checkCall(call: Call, declarations: Declarations): XsltError | undefined {
  const found = findFunction(call, declarations);
  return found !== undefined && accepts(found, call) ? undefined : callError(call, found, declarations);
}

/** The function of a call. A call that is wrong fails when it is evaluated. */
export function resolveCall(call: Call, declarations: Declarations): CompiledFunction {
  const found = findFunction(call, declarations);
  if (found !== undefined && accepts(found, call)) return found;
  return {
    arity: [0, 0],
    returns: 'any',
    needs: { impure: true },
    emit: (_, { unit }) => {
      const { code, message, hint } = callError(call, found, declarations);
      return unit.call('fail', code, message, hint);
    },
  };
}
