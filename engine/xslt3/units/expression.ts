import { type Code, js } from '../../codegen/code.js';
import { scopeOf } from '../../runtime/values/qualified-names.js';
import { CODEPOINT_URI } from '../../xdm/collation.js';
import { ANYTHING } from '../../xdm/sequence-type.js';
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

/** An expression that is only known now. It takes the item, position and size, the depth and the variables. */
export function expressionUnit(stylesheet: Stylesheet, text: string, data: DynamicSite): Code {
  const { variables = [], purpose } = data;
  const host = stylesheet.packages[data.package ?? 0];
  const frame = newFrame(
    NO_ITEM,
    variables.map(() => new Variable(ANYTHING)),
  );
  const outer = new Context(host, siteOf(data), purpose === 'static' ? undefined : frame.focus, undefined).bind(
    `!${purpose}`,
    frame.rule,
  );
  const context = variables.reduce((inner, name, index) => inner.bind(name, frame.parameters[index]), outer);
  frame.body = data.isTemplate
    ? valueTemplate(context as unknown as XsltContext, text, '')
    : check(parseExpression(text, context.site, host.limits), context);
  const e = new Emitter(context.site.node);
  const [focus, values] = [frame.focus.variables, frame.parameters].map((list) => list.map((each) => e.declare(each)));
  return e.unit.finish(
    js`${e.nested([...focus, DEPTH, ...values], () => e.as(bodyOf(frame, stylesheet), 'sequence'))}`,
  );
}
