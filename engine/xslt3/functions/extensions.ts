/** Calls of extension functions: the user's, EXSLT's and the vendors', and those that func:function declares. */
import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { EXSLT_COMMON, NODE_SET_FUNCTIONS } from '../../core/machine/extension-names.js';
import type { FunctionDefinition, ValueType } from '../../core/machine/function-definition.js';
import type { QName } from '../../xdm/items.js';
import {
  ANYTHING,
  BOOLEAN,
  DOUBLE,
  ITEM,
  many,
  NODE,
  optional,
  type SequenceType,
  STRING,
} from '../../xdm/sequence-type.js';
import { isNodes, numberify, stringify } from '../../xpath3/check/atomize.js';
import type { Callable } from '../../xpath3/check/context.js';
import { focusOf } from '../../xpath3/check/intrinsics.js';
import { helper, Nothing, Primitive, Reference } from '../../xpath3/expressions/basic.js';
import { truth } from '../../xpath3/expressions/control.js';
import { DEPTH, type Emitter } from '../../xpath3/expressions/emitter.js';
import type { Expression, Variable } from '../../xpath3/expressions/expression.js';
import { CallTemplate, modeOf, passedFocus, ruleOf } from '../instructions/calls.js';
import { dynamicOf, internal, OPAQUE } from '../instructions/context.js';
import { functionKey } from '../link/declare.js';
import type { Template, XsltContext } from '../link/model.js';

const NODES = many(NODE);
const ONE_ITEM = optional(ITEM);

/** An argument is converted as in XPath 1.0, but more than one item for a string or a number is an error. */
const PARAMETERS: Record<ValueType, SequenceType> = {
  string: ONE_ITEM,
  number: ONE_ITEM,
  boolean: ANYTHING,
  nodes: NODES,
  any: ANYTHING,
};
const RESULTS: Record<ValueType, SequenceType> = {
  string: STRING,
  number: DOUBLE,
  boolean: BOOLEAN,
  nodes: NODES,
  any: ANYTHING,
};

function argument(value: Expression, type: ValueType, what: string): Expression {
  if (type === 'string') return stringify(value);
  if (type === 'number') return numberify(value);
  if (type === 'boolean') return truth(value);
  const convert = (e: Emitter, items: Code): Code =>
    type === 'nodes'
      ? e.call('toNodes', MACHINE, items)
      : e.call('keptValue', MACHINE, e.call('toValue', MACHINE, items, what));
  return new Primitive(OPAQUE, [value], convert, { forms: ['list'] });
}

/** The stylesheet's own local variables, and the marks that say what the expression may see. */
function visibleVariables(context: XsltContext): [string, Variable][] {
  return [...new Set(context.localNames())].flatMap((name) => {
    const variable = name[0] === '#' || name[0] === '!' ? undefined : context.local(name);
    return variable === undefined ? [] : [[name, variable]];
  });
}

function defined(name: QName, arity: number, definition: FunctionDefinition): Callable | undefined {
  const { parameters, required = parameters.length, variadic, returns, pure, dynamic } = definition;
  if (arity < required || (arity > parameters.length && !variadic)) return undefined;
  const types = Array.from({ length: arity }, (_, index) => parameters[Math.min(index, parameters.length - 1)]);
  const call = (values: Expression[], context: XsltContext): Expression => {
    const given = values.map((value, index) =>
      argument(value, types[index], `argument ${index + 1} of ${name.text}()`),
    );
    const variables = dynamic ? visibleVariables(context) : [];
    const current = context.local('#current');
    const around = dynamic
      ? [...focusOf(context), current ? new Reference(current) : new Nothing()]
      : context.focus && !pure
        ? [new Reference(context.focus.item)]
        : [];
    const site = {
      ...context.siteData,
      node: context.site.node,
      isCompatible: context.site.isCompatible,
      variables: variables.map(([each]) => each),
      purpose: ['static', 'evaluate'].find((each) => context.local(`!${each}`) !== undefined),
      extension: returns === 'any' ? 'passes' : 'reads',
    };
    const code = (e: Emitter, ...codes: Code[]): Code => {
      const callee = e.unit.instance('ExtensionCall', MACHINE, name.uri, name.local, name.text, e.data(site));
      const focus = codes.slice(arity, arity + around.length);
      const node = focus.length === 0 ? js`0` : e.unit.hold(focus[0]);
      const rest = dynamic
        ? js`${[node, ...focus.slice(1)]},[${codes.slice(arity + around.length)}]`
        : js`(typeof ${node}==="number"?${node}:0)`;
      const result = js`${callee}.invoke([${codes.slice(0, arity)}],${DEPTH},${rest})`;
      return returns === 'any' ? e.call('fromValue', result) : result;
    };
    const forms = [
      ...given.map(() => undefined),
      ...around.map((_, index) => (index === 1 || index === 2 ? 'integer' : 'item')),
      ...variables.map(() => 'sequence' as const),
    ] as const;
    const operands = [...given, ...around, ...variables.map(([, variable]) => new Reference(variable))];
    return new Primitive(RESULTS[returns], operands, code, { forms, isCreative: !pure, isCostly: true });
  };
  return { signature: { parameters: types.map((type) => PARAMETERS[type]), result: RESULTS[returns] }, call };
}

/** A func:function is a template in all but its result: it has its caller's focus, and parameters with defaults. */
function declared(template: Template, arity: number): Callable | undefined {
  if (arity > template.parameters.length) return undefined;
  const names = template.parameters.slice(0, arity).map(({ name }) => name);
  const call = (values: Expression[], context: XsltContext): Expression => {
    const dynamic = internal([dynamicOf(context)], (_, outer) => js`${outer}.temporary`);
    const shared = [...passedFocus(context), dynamic, modeOf(context), ruleOf(context)];
    return helper('functionResult', ANYTHING, [new CallTemplate(template, shared, names, values)], { forms: ['list'] });
  };
  return { signature: { parameters: names.map(() => ANYTHING), result: ANYTHING }, call };
}

const unary = (parameter: SequenceType, result: SequenceType, call: (value: Expression) => Expression): Callable => ({
  signature: { parameters: [parameter], result },
  call: ([value]) => call(value),
});

const NODE_SET = unary(ANYTHING, NODES, (value) =>
  isNodes(value)
    ? value
    : new Primitive(NODES, [value], (e, items) => e.call('asNodeSet', MACHINE, items), {
        forms: ['list'],
        isCreative: true,
      }),
);

/** Those that need to know how the engine holds values. A stored expression is its text. */
const OWN: ReadonlyMap<string, Callable> = new Map([
  ...NODE_SET_FUNCTIONS.map((name) => [name, NODE_SET] as const),
  ['{http://icl.com/saxon}expression', unary(ONE_ITEM, STRING, stringify)],
  [
    `{${EXSLT_COMMON}}object-type`,
    unary(ANYTHING, STRING, (value) => helper('objectType', STRING, [value], { forms: ['list'] })),
  ],
]);

/** `seesStylesheet` says whether a func:function may be called. */
export function extensionFunction(
  name: QName,
  arity: number,
  { host }: XsltContext,
  seesStylesheet: boolean,
): Callable | undefined {
  const template = seesStylesheet ? host.find('template', functionKey(name)) : undefined;
  if (template !== undefined) return declared(template, arity);
  const definition = host.stylesheet.extension(name.uri, name.local);
  if (definition !== undefined) return defined(name, arity, definition);
  return arity === 1 ? OWN.get(name.expanded) : undefined;
}
