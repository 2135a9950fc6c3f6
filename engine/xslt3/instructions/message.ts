import { js } from '../../codegen/code.js';
import { placeOf } from '../../tree/location.js';
import { NOTHING, STRING } from '../../xdm/sequence-type.js';
import { fixedText, Nothing, text } from '../../xpath3/expressions/basic.js';
import { concatenation, conditional } from '../../xpath3/expressions/control.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import type { XsltContext } from '../link/model.js';
import { BOOLEANS } from '../read/vocabulary.js';
import {
  Effect,
  expressionIn,
  internal,
  optionalExpression,
  type ReadBody,
  type Reader,
  templateIn,
  temporarily,
} from './context.js';
import { orElse } from './try.js';

function message(context: XsltContext, body: ReadBody, terminate: Expression, usualCode: string): Expression {
  const { site } = context;
  const content = temporarily(context, (inner) =>
    concatenation([optionalExpression(inner, 'select') ?? new Nothing(), body(inner)]),
  );
  // An error in a message does not end the run (XSLT 3.0, section 23.1).
  const safe = orElse(content, (caught) =>
    internal([caught], (_, error) => js`("the message itself failed: "+${error}.description)`, STRING),
  );
  return new Effect(
    NOTHING,
    [safe, terminate, templateIn(context, 'error-code') ?? text('')],
    (e, items, ...settings) => {
      const { uri, line, column } = placeOf(site.tree, site.node);
      const values = [e.unit.hold(e.as(items, 'sequence')), ...settings.map((each) => e.as(each, 'string'))];
      e.emit(js`${e.call('sendMessage', context.callSite(e), e.data({ uri, line, column }), usualCode, ...values)};`);
    },
  );
}

export const readMessage: Reader = (context, body) => {
  const terminate = templateIn(context, 'terminate') ?? text('no');
  const fixed = fixedText(terminate)?.trim() ?? 'no';
  if (!BOOLEANS.includes(fixed))
    context.site.fail('XTSE0020', `terminate must be "yes" or "no", not "${fixed}"`, 'terminate');
  return message(context, body, terminate, 'XTMM9000');
};

export const readAssert: Reader = (context, body) =>
  conditional(expressionIn(context, 'test'), new Nothing(), message(context, body, text('yes'), 'XTMM9001'));
