import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { scopeOf } from '../../core/values/qualified-names.js';
import { CODEPOINT_URI } from '../../xdm/collation.js';
import { ANYTHING, type SequenceType } from '../../xdm/sequence-type.js';
import { check } from '../../xpath3/check/check.js';
import { Context, type Site } from '../../xpath3/check/context.js';
import { DEPTH, Emitter } from '../../xpath3/expressions/emitter.js';
import { Variable } from '../../xpath3/expressions/expression.js';
import { parseExpression } from '../../xpath3/syntax/parser.js';
import { NO_ITEM, newFrame, valueTemplate } from '../instructions/context.js';
import type { XsltContext } from '../link/model.js';
import type { Stylesheet } from '../link/stylesheet.js';
import type { DynamicSite } from '../runtime/expressions.js';
import { bodyOf } from './frame.js';

function siteOf(data: DynamicSite): Site {
  const {
    node = 0,
    moduleUri = '',
    baseUri = '',
    elementNamespace = '',
    collation = CODEPOINT_URI,
    isCompatible = false,
  } = data;
  const scope = scopeOf(data.bindings ?? []);
  const site = {
    node,
    moduleUri,
    baseUri,
    scope,
    elementNamespace,
    collation,
    isCompatible,
    lookup: (prefix: string) => scope.lookup(prefix),
  };
  return Object.assign(site, { reading: (_: unknown, read: () => unknown) => read() });
}

function checked(stylesheet: Stylesheet, text: string, data: DynamicSite) {
  const { variables = [], purpose, extension } = data;
  const host = stylesheet.packages[data.package ?? 0];
  const frame = newFrame(
    NO_ITEM,
    variables.map(() => new Variable(ANYTHING)),
  );
  const outer = new Context(host, siteOf(data), purpose === 'static' ? undefined : frame.focus, undefined).bind(
    `!${purpose}`,
    frame.rule,
  );
  const current = new Variable(NO_ITEM);
  const start = extension === undefined ? outer : outer.bind('#current', current);
  const context = variables.reduce((inner, name, index) => inner.bind(name, frame.parameters[index]), start);
  frame.body = data.isTemplate
    ? valueTemplate(context as unknown as XsltContext, text, '')
    : check(parseExpression(text, context.site, host.limits), context);
  return { frame, current, context };
}

export const typeOfExpression = (stylesheet: Stylesheet, text: string, data: DynamicSite): SequenceType =>
  checked(stylesheet, text, data).frame.body.type;

/** An expression that is only known now. It takes the item, position and size, the depth and the variables. */
export function expressionUnit(stylesheet: Stylesheet, text: string, data: DynamicSite): Code {
  const { extension } = data;
  const { frame, current, context } = checked(stylesheet, text, data);
  const e = new Emitter(context.site.node);
  const [focus, values] = [frame.focus.variables, frame.parameters].map((list) => list.map((each) => e.declare(each)));
  if (extension !== undefined) focus.push(e.declare(current));
  const result = (): Code => {
    const value = e.as(bodyOf(frame, stylesheet), 'sequence');
    if (extension === undefined) return value;
    return extension === 'passes'
      ? e.call('passing', value)
      : e.call('toValue', MACHINE, value, `the value of ${text}`);
  };
  const guard = js`if(${DEPTH}>machine.limits.templateDepth)throw machine.exceeded("templateDepth");`;
  const body = (): Code => {
    if (extension !== undefined) e.emit(guard);
    return result();
  };
  return e.unit.finish(e.nested([...focus, DEPTH, ...values], body));
}
