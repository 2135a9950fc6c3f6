import { js } from '../../codegen/code.js';
import { Type } from '../../xdm/atomic-types.js';
import { ANYTHING, atomic, ITEM, NODE, one, optional } from '../../xdm/sequence-type.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { fixedText, Nothing, Primitive, text } from '../../xpath3/expressions/basic.js';
import { DEPTH } from '../../xpath3/expressions/emitter.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import { declaredType } from '../link/declare.js';
import { BOOLEANS } from '../read/vocabulary.js';
import { optionalExpression, type Reader, templateIn } from './context.js';
import { parameterList, passedBy } from './templates.js';

export const readEvaluate: Reader = (context, body) => {
  const { site } = context;
  const typed = (attribute: string, type = ANYTHING, code = 'XPTY0004'): Expression => {
    const value = optionalExpression(context, attribute);
    return value === undefined ? new Nothing() : coerce(value, type, `"${attribute}" of xsl:evaluate`, code);
  };
  const awareness = templateIn(context, 'schema-aware') ?? text('no');
  if (!BOOLEANS.includes(fixedText(awareness)?.trim() ?? 'no'))
    site.fail('XTSE0020', 'schema-aware must be "yes" or "no"', 'schema-aware');
  const operands = [
    typed('xpath', one(atomic(Type.String))),
    typed('context-item', optional(ITEM), 'XTTE3210'),
    typed('namespace-context', one(NODE), 'XTTE3170'),
    templateIn(context, 'base-uri') ?? new Nothing(),
    typed('with-params', one({ is: 'map', key: Type.QName, value: ANYTHING }), 'XTTE3165'),
    parameterList(passedBy(context, body, site.parts('with-param', 'fallback'))),
    awareness,
  ];
  const forms = ['string', 'item', 'node', 'string', 'item', 'item', 'string'] as const;
  const value = new Primitive(
    ANYTHING,
    operands,
    (e, ...values) => js`${e.unit.instance('Evaluation', context.callSite(e))}.evaluate(${DEPTH},${values})`,
    { forms, isCreative: true },
  );
  return coerce(value, declaredType(site) ?? ANYTHING, 'the result of xsl:evaluate');
};
