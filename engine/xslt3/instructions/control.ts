import { Nothing } from '../../xpath3/expressions/basic.js';
import { Choice, concatenation, conditional } from '../../xpath3/expressions/control.js';
import { located } from '../../xpath3/expressions/expression.js';
import { Focus, For } from '../../xpath3/expressions/loops.js';
import { validate } from '../read/prepare.js';
import { expressionIn, type Reader, refocused, selectOrBody } from './context.js';
import { sortedBy } from './sort.js';

export const readIf: Reader = (context, body) => conditional(expressionIn(context, 'test'), body(context));

export const readChoose: Reader = (context, body) => {
  const { site } = context;
  const parts = site.parts('when', 'otherwise');
  const misplaced = parts.find((part, index) => part.is('otherwise') && (index === 0 || index < parts.length - 1));
  if (parts.length === 0 || misplaced !== undefined) {
    (misplaced ?? site).fail('XTSE0010', 'xsl:choose holds one or more xsl:when, and then at most one xsl:otherwise');
  }
  const operands = parts.flatMap((part) => {
    validate(part);
    const inner = context.at(part);
    return part.is('when') ? [located(part.node, expressionIn(inner, 'test')), body(inner)] : body(inner);
  });
  return new Choice(operands.length % 2 === 0 ? [...operands, new Nothing()] : operands);
};

export const readForEach: Reader = (context, body) => {
  const sorts = context.site.leading('sort');
  const items = sortedBy(expressionIn(context, 'select'), context, body, sorts);
  const focus = Focus.over(items);
  return new For(items, focus, body(refocused(context, focus), sorts.length));
};

export const readSequence: Reader = (context, body) => selectOrBody(context, body, 'XTSE3185');

/** Nothing is streamed, so the branches are evaluated in turn. */
export const readFork: Reader = (context, body) => {
  const parts = context.site.parts('sequence', 'for-each-group', 'fallback');
  if (parts.length > 1 && parts.some((part) => part.is('for-each-group')))
    context.site.fail('XTSE0010', 'xsl:for-each-group must stand alone in xsl:fork');
  return concatenation([body(context)]);
};
