import { suggestion } from '../../base/likeness.js';
import { js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { splitExpandedName } from '../../core/values/qualified-names.js';
import type { QName } from '../../xdm/items.js';
import {
  ANY_ATOMIC,
  ANYTHING,
  atomic,
  many,
  one,
  optional,
  type SequenceType,
  type Signature,
  STRING,
} from '../../xdm/sequence-type.js';
import { Primitive, Reference, Retyped } from '../expressions/basic.js';
import { InlineFunction } from '../expressions/closure.js';
import { Let, variableFor } from '../expressions/control.js';
import { type Expression, Variable } from '../expressions/expression.js';
import { BUILT_INS } from '../functions/all.js';
import { FUNCTION_NAMESPACE } from '../functions/definition.js';
import type { SyntaxOf } from '../syntax/ast.js';
import { staticError } from '../syntax/scanner.js';
import { castTargetNamed } from '../syntax/types.js';
import { isNodes, joinedStrings, stringify } from './atomize.js';
import { Library } from './built-ins.js';
import { coerce, compatibleArgument, counted } from './coerce.js';
import type { Callable, Context } from './context.js';
import { INTRINSICS } from './intrinsics.js';
import type { Check } from './paths.js';
import { castAs } from './types.js';

export const XPATH_LIBRARY: Library = new Library([...INTRINSICS, ...BUILT_INS]);

/** More than any stylesheet writes, and few enough to make a signature for. */
const MOST_ARGUMENTS = 1_000_000;
const CONCAT = `{${FUNCTION_NAMESPACE}}concat`;
const ONE_VALUE = optional(ANY_ATOMIC);

/** `||`, and concat(). */
export function concatenatedStrings(operands: readonly Expression[], what: string): Expression {
  const requirement = { type: ONE_VALUE, what, code: 'XPTY0004' };
  return joinedStrings(
    operands.map((each) => stringify(isNodes(each) ? counted(each, requirement) : coerce(each, ONE_VALUE, what))),
  );
}

export function findFunction(name: QName, arity: number, context: Context, check: Check): Callable | undefined {
  const found = context.host.function(name, arity, context) ?? XPATH_LIBRARY.find(name.expanded, arity, check);
  if (found !== undefined) return found;
  if (name.expanded === CONCAT && arity >= 2 && arity <= MOST_ARGUMENTS) {
    const signature = { parameters: new Array(arity).fill(ONE_VALUE), result: STRING };
    return { signature, call: (values) => concatenatedStrings(values, 'an argument of concat()') };
  }
  const target = arity === 1 ? castTargetNamed(name, true) : undefined;
  if (target === undefined) return undefined;
  const result = (target.isList ? many : optional)(atomic(target.type));
  return { signature: { parameters: [ONE_VALUE], result }, call: ([value], site) => castAs(value, target, site) };
}

function unknownFunction(name: QName, arity: number, offset: number, context: Context): never {
  if (name.expanded === CONCAT && arity > MOST_ARGUMENTS) {
    throw staticError(offset, 'FOAR0002', `concat() can take at most ${MOST_ARGUMENTS} arguments`);
  }
  const names = [...XPATH_LIBRARY.names, ...context.host.namesOf('function')];
  if (names.includes(name.expanded) || name.expanded === CONCAT) {
    const hint = XPATH_LIBRARY.signaturesOf(name.expanded).map((signature) => `it is ${signature}`)[0];
    const error = staticError(
      offset,
      'XPST0017',
      `${name.text}() cannot take ${arity} argument${arity === 1 ? '' : 's'}`,
      hint,
    );
    throw Object.assign(error, { code: 'XPATH_TYPE' });
  }
  const locals = names.map(splitExpandedName).flatMap(([uri, local]) => (uri === name.uri ? local : []));
  const hint = suggestion(name.local, locals, name.prefix && `${name.prefix}:`);
  throw staticError(offset, 'XPST0017', `there is no function ${name.text}()`, hint);
}

function argument(
  value: Expression,
  index: number,
  name: string,
  { signature, typeError }: Callable,
  context: Context,
): Expression {
  const type = signature.parameters[index];
  const given = context.site.isCompatible ? compatibleArgument(value, type) : value;
  return coerce(given, type, `argument ${index + 1} of ${name}()`, typeError);
}

/** A function item for the parameters that `values` lacks. */
function partial(
  name: QName,
  callable: Callable,
  values: readonly (Expression | undefined)[],
  context: Context,
): Expression {
  const { parameters, result } = callable.signature;
  const fixed = values.map((value, index) => value && argument(value, index, name.text, callable, context));
  const variables = fixed.map((value) => (value === undefined ? new Variable(ANYTHING) : variableFor(value)));
  const isOpen = (_: unknown, index: number): boolean => values[index] === undefined;
  const given = variables.map((variable, index) =>
    argument(new Reference(variable), index, name.text, callable, context),
  );
  const signature = { parameters: parameters.filter(isOpen), result };
  const ownName = values.every(isOpen) ? name : undefined;
  const item: Expression = new InlineFunction(
    ownName,
    signature,
    variables.filter(isOpen),
    callable.call(given, context.detached()),
  );
  return fixed.reduceRight(
    (body: Expression, value, index) => (value ? new Let(variables[index], value, body) : body),
    item,
  );
}

export function staticCall({ name, values, offset }: SyntaxOf<'call'>, context: Context, check: Check): Expression {
  const given = values.map((value) => value && check(value, context));
  const callable = findFunction(name, values.length, context, check);
  if (callable === undefined)
    return context.host.missingFunction?.(name, context) ?? unknownFunction(name, values.length, offset, context);
  if (given.includes(undefined)) return anonymous(partial(name, callable, given, context), given);
  // concat() and the constructors convert their arguments themselves, with less work.
  const isOwnWork = callable.signature.parameters[0] === ONE_VALUE && !context.site.isCompatible;
  const converted = (given as Expression[]).map((value, index) =>
    isOwnWork ? value : argument(value, index, name.text, callable, context),
  );
  return callable.call(converted, context);
}

/** `f(?, ?)` has no name, though it leaves every parameter open. */
function anonymous(item: Expression, values: readonly unknown[]): Expression {
  if (values.some((value) => value !== undefined)) return item;
  return new Primitive(item.type, [item], (e, value) => e.call('withoutName', value));
}

export function functionReference(
  { name, arity, offset }: SyntaxOf<'reference'>,
  context: Context,
  check: Check,
): Expression {
  const callable = findFunction(name, arity, context, check) ?? unknownFunction(name, arity, offset, context);
  if (name.expanded === CONCAT) {
    return new Primitive(one({ is: 'function', signature: callable.signature }), [], (e) =>
      e.call('concatItem', MACHINE, arity),
    );
  }
  return partial(name, callable, new Array(arity).fill(undefined), context);
}

export function inlineFunction(
  { parameters, result, body }: SyntaxOf<'function'>,
  outer: Context,
  check: Check,
): Expression {
  const given = parameters.map(() => new Variable(ANYTHING));
  const values = parameters.map(([name, type], index) =>
    coerce(new Reference(given[index]), type, `the argument $${name.text}`),
  );
  const variables = values.map(variableFor);
  const context = parameters.reduce(
    (inner, [name], index) => inner.bind(name.expanded, variables[index]),
    outer.withFocus(undefined),
  );
  const converted = coerce(check(body, context), result, 'the result of an inline function');
  const whole = values.reduceRight((inner, value, index) => new Let(variables[index], value, inner, true), converted);
  const signature: Signature = { parameters: parameters.map(([, type]) => type), result };
  return new InlineFunction(undefined, signature, given, whole);
}

export function dynamicCall({ callee, values }: SyntaxOf<'dynamic'>, context: Context, check: Check): Expression {
  const target = coerce(check(callee, context), one({ is: 'function' }), 'what is called');
  const given = values.flatMap((value) => (value === undefined ? [] : check(value, context)));
  const forms = ['item' as const, ...given.map(() => 'sequence' as const)];
  if (given.length < values.length) {
    const gaps = values.map((value) => value === undefined);
    return new Primitive(
      one({ is: 'function' }),
      [target, ...given],
      (e, item, ...rest) => e.call('applyPartly', MACHINE, item, e.data(gaps), js`[${rest}]`),
      { forms },
    );
  }
  const { item } = target.type;
  const isLookup = item.is === 'map' || item.is === 'array';
  const call = new Primitive(
    ANYTHING,
    [target, ...given],
    (e, item, ...rest) =>
      rest.length === 1
        ? e.call('callWithOne', MACHINE, item, rest[0])
        : js`${e.call('callerOf', MACHINE, item, rest.length)}.call(${rest})`,
    { forms, isCreative: !isLookup },
  );
  const result: SequenceType | undefined = item.is === 'function' ? item.signature?.result : undefined;
  return result === undefined ? call : new Retyped(call, result);
}
