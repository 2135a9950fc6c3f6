import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { Type } from '../../xdm/atomic-types.js';
import { ANY_ATOMIC, atomic, BOOLEAN, ITEM, MANY, many, one, optional, STRING } from '../../xdm/sequence-type.js';
import { atomize } from '../../xpath3/check/atomize.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { Primitive, Reference, text } from '../../xpath3/expressions/basic.js';
import { conditional, Let } from '../../xpath3/expressions/control.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { type Expression, Order } from '../../xpath3/expressions/expression.js';
import { Focus, For } from '../../xpath3/expressions/loops.js';
import type { XsltContext } from '../link/model.js';
import { validate } from '../read/prepare.js';
import {
  dynamicOf,
  expressionIn,
  internal,
  OPAQUE,
  type Reader,
  refocused,
  templateIn,
  withHidden,
} from './context.js';
import { matchesAny, patternsIn } from './patterns.js';
import { type KeyScope, sortedBy, Tabulation } from './sort.js';

const METHODS = ['group-by', 'group-adjacent', 'group-starting-with', 'group-ending-with'];

/** Reads something whose context item is a part of the object that a loop is at. */
export function withItem(
  context: XsltContext,
  loop: Focus,
  item: Expression,
  read: (inner: XsltContext) => Expression,
): Expression {
  const focus = new Focus(item.type, loop);
  return new Let(focus.item, item, read(refocused(context, focus)));
}

function groupsOf(context: XsltContext, items: Expression, method: string): Expression {
  const { site } = context;
  const focus = Focus.over(items);
  const isComposite = site.flag('composite') ?? false;
  if (method.endsWith('-with')) {
    if (site.has('collation') || site.has('composite'))
      site.fail('XTSE1090', `${method} takes no collation, and is not composite`);
    const test = matchesAny(patternsIn(context, method), new Reference(focus.item));
    const split = (e: Emitter, list: Code, [marks]: Code[]): Code =>
      e.call('groupsAtMarks', list, marks, method === 'group-ending-with');
    return new Tabulation(many(ITEM), items, focus, [test], [], split);
  }
  const value = atomize(expressionIn(refocused(context, focus), method));
  const key =
    method === 'group-by' || isComposite
      ? value
      : coerce(value, one(ANY_ATOMIC), 'the key of group-adjacent', 'XTTE1100');
  const group = (e: Emitter, list: Code, [keys]: Code[], [uri]: Code[]): Code =>
    e.call(
      method === 'group-by' ? 'groupsByKey' : 'adjacentGroups',
      list,
      keys,
      e.call('collationNamed', uri, site.baseUri, 'XTDE1110'),
      isComposite,
    );
  return new Tabulation(
    many(ITEM),
    items,
    focus,
    [key],
    [templateIn(context, 'collation') ?? text(site.collation)],
    group,
  );
}

export const readForEachGroup: Reader = (context, body) => {
  const { site } = context;
  const methods = METHODS.filter((method) => site.has(method));
  if (methods.length !== 1) site.fail('XTSE1080', `xsl:for-each-group needs exactly one of ${METHODS.join(', ')}`);
  const items = expressionIn(context, 'select');
  const hasKey = !methods[0].endsWith('-with');
  const inGroup: KeyScope = (loop, read) => {
    const group = (): Expression => new Reference(loop.item);
    const order = items.order <= Order.Ordered ? Math.max(items.order, Order.Flat) : items.order;
    const members = new Primitive(
      { item: items.type.item, least: 1, most: MANY },
      [group()],
      (_, each) => js`${each}.items`,
      { isSafe: true, isCostly: false, order },
    );
    const keyType = site.flag('composite') ? many(ANY_ATOMIC) : one(ANY_ATOMIC);
    const dynamic = internal([dynamicOf(context), group()], (_, outer, each) => js`${outer}.withGroup(${each})`);
    const first = new Primitive(one(items.type.item), [group()], (_, each) => js`${each}.items[0]`, {
      isSafe: true,
      form: 'item',
    });
    return withItem(context, loop, first, (focused) =>
      withHidden(focused, '#dynamic', dynamic, (changed) =>
        withHidden(changed, '#group', members, (inner) =>
          hasKey
            ? withHidden(
                inner,
                '#key',
                internal([group()], (_, each) => js`${each}.key`, keyType),
                read,
              )
            : read(inner.bind('#key', undefined)),
        ),
      ),
    );
  };
  const sorts = site.leading('sort');
  const groups = sortedBy(groupsOf(context, items, methods[0]), context, body, sorts, inGroup);
  const loop = new Focus(OPAQUE);
  return new For(
    groups,
    loop,
    inGroup(loop, (inner) => body(inner, sorts.length)),
  );
};

export const readAnalyzeString: Reader = (context, body) => {
  const { site } = context;
  const parts = site.parts('matching-substring', 'non-matching-substring', 'fallback');
  const names = site.children.map((child) => (typeof child === 'string' ? '' : child.name.local[0])).join('');
  if (parts.length === 0)
    site.fail('XTSE1130', 'xsl:analyze-string needs xsl:matching-substring or xsl:non-matching-substring');
  if (!/^m?n?f*$/.test(names))
    site.fail('XTSE0010', 'xsl:matching-substring comes first, then xsl:non-matching-substring, and each at most once');
  const input = coerce(
    expressionIn(context, 'select'),
    optional(atomic(Type.String)),
    'what xsl:analyze-string selects',
  );
  const operands = [input, templateIn(context, 'regex') as Expression, templateIn(context, 'flags') ?? text('')];
  const segments = new Primitive(many(ITEM), operands, (e, ...values) => e.call('segmentsOf', MACHINE, ...values));
  const loop = new Focus(OPAQUE);
  const segment = (): Expression => new Reference(loop.item);
  const dynamic = internal(
    [dynamicOf(context), segment()],
    (_, outer, each) => js`${outer}.withCaptures(${each}.groups)`,
  );
  const branch = (inner: XsltContext, name: string): Expression => {
    const part = parts.find((each) => each.is(name));
    if (part !== undefined) validate(part);
    return body(inner.at(part ?? site), 0, part === undefined ? 0 : undefined);
  };
  const isMatch = internal([segment()], (_, each) => js`(${each}.groups!==undefined)`, BOOLEAN);
  const each = withItem(
    context,
    loop,
    internal([segment()], (_, one) => js`${one}.text`, STRING),
    (focused) =>
      withHidden(focused, '#dynamic', dynamic, (inner) =>
        conditional(isMatch, branch(inner, 'matching-substring'), branch(inner, 'non-matching-substring')),
      ),
  );
  return new For(segments, loop, each);
};
