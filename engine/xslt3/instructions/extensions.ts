/** The extension instructions: func:result, and exsl:document and its like. */
import { js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { EXSLT_COMMON, EXSLT_FUNCTIONS, REDIRECTS } from '../../core/machine/extension-names.js';
import { OUTPUT_ATTRIBUTES } from '../../core/results/output-settings.js';
import type { SecondaryRules } from '../../core/results/secondary.js';
import { NOTHING, STRING } from '../../xdm/sequence-type.js';
import { first, stringify } from '../../xpath3/check/atomize.js';
import { Nothing, Primitive, text } from '../../xpath3/expressions/basic.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import type { XsltContext } from '../link/model.js';
import { Effect, OPAQUE, optionalExpression, type Reader, templateIn } from './context.js';
import { bindingValue } from './variables.js';

const AROUND_RESULT = ['if', 'choose', 'when', 'otherwise', 'for-each'];

const readResult: Reader = (context, body) => {
  const { site } = context;
  let above = site.parent;
  while (above?.isXslt && AROUND_RESULT.includes(above.name.local)) above = above.parent;
  if (!above?.isExsltFunction) site.fail('XTSE0010', `${site.name.text} can stand only in func:function`);
  return new Primitive(
    OPAQUE,
    [bindingValue(context, body)],
    (e, value) => js`new ${e.unit.helper('FunctionResult')}(${value})`,
    { forms: ['sequence'], isCreative: true },
  );
};

/** `select` names the file, unless it is absent or gives ''. */
function targetOf(context: XsltContext): Expression {
  const { site } = context;
  const select = optionalExpression(context, 'select');
  const file = templateIn(context, 'file') ?? templateIn(context, 'href');
  if (select === undefined) return file ?? site.fail('XTSE0010', `${site.name.text} needs the attribute "href"`);
  return new Primitive(STRING, [stringify(first(select)), file ?? text('')], (_, one, other) => js`(${one}||${other})`);
}

/** With `keeps` it is redirect:open, whose content counts for nothing. */
const writer =
  (rules: SecondaryRules, keeps = false): Reader =>
  (context, body) => {
    const names = OUTPUT_ATTRIBUTES.filter((name) => context.site.attributes.has(name));
    const operands = [
      keeps ? new Nothing() : body(context),
      targetOf(context),
      ...['append', ...names].map((name) => templateIn(context, name) ?? text('')),
    ];
    return new Effect(NOTHING, operands, (e, content, ...given) => {
      const [href, append, ...values] = given.map((each) => e.unit.hold(e.as(each, 'string')));
      const results = e.unit.variable(e.call('extensionResults', MACHINE));
      const settings = names.map((name, index) => js`[${name},${values[index]}]`);
      const error = e.unit.fresh();
      e.writingTo(js`${results}.open(${[context.callSite(e), rules, href, append]},[${settings}])`, () => {
        e.unit.block(js`try`, () => e.push(content));
        e.emit(js`catch(${error}){${results}.abandon();throw ${error};}`);
      });
      e.blame();
      e.emit(js`${results}.leave(${keeps});`);
    });
  };

const readClose: Reader = (context) =>
  new Effect(NOTHING, [targetOf(context)], (e, href) =>
    e.emit(js`${e.call('extensionResults', MACHINE)}.close(${e.as(href, 'string')});`),
  );

/** By expanded name. */
export const EXTENSION_READERS: ReadonlyMap<string, Reader> = new Map([
  [`{${EXSLT_FUNCTIONS}}result`, readResult],
  [`{${EXSLT_COMMON}}document`, writer('exslt')],
  ['{http://www.jclark.com/xt}document', writer('exslt')],
  ['{http://icl.com/saxon}output', writer('saxon')],
  ...REDIRECTS.flatMap((uri): [string, Reader][] => [
    [`{${uri}}write`, writer('xalan')],
    [`{${uri}}open`, writer('xalan', true)],
    [`{${uri}}close`, readClose],
  ]),
]);
