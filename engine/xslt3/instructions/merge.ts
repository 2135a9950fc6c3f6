import { isNCName } from '../../base/characters.js';
import { type Code, js } from '../../codegen/code.js';
import { Kind } from '../../tree/kind.js';
import { Type } from '../../xdm/atomic-types.js';
import { atomic, ITEM, many, nodeOfKind, one } from '../../xdm/sequence-type.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { Primitive, Reference } from '../../xpath3/expressions/basic.js';
import { concatenation } from '../../xpath3/expressions/control.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { type Expression, located } from '../../xpath3/expressions/expression.js';
import { Focus, For } from '../../xpath3/expressions/loops.js';
import type { XsltContext } from '../link/model.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import { expressionIn, internal, OPAQUE, type ReadBody, type Reader, refocused, templateIn } from './context.js';
import { withItem } from './grouping.js';
import { sortKey, sortSettings, Tabulation } from './sort.js';

/** The expanded names in `use-accumulators`. */
export function accumulatorsIn({ site, host }: XsltContext): string[] {
  const tokens = site.tokens('use-accumulators');
  if (tokens.join() === '#all') return [...host.accumulators.keys()];
  const names = tokens.map((token) => (token === '#all' ? token : site.resolve(token, 'use-accumulators').expanded));
  const wrong = names.findIndex((name, index) => !host.accumulators.has(name) || names.indexOf(name) < index);
  if (wrong >= 0) site.fail('XTSE3300', `${tokens[wrong]} is no accumulator, or is named twice`, 'use-accumulators');
  return names;
}

/** The document that xsl:source-document or xsl:merge-source reads. */
function documentAt(context: XsltContext, href: Expression): Expression {
  const accumulators = accumulatorsIn(context);
  return new Primitive(one(nodeOfKind(Kind.Root)), [href], (e, uri) =>
    e.call('sourceDocument', context.callSite(e), uri, e.data(accumulators)),
  );
}

export const readSourceDocument: Reader = (context, body) => {
  const document = documentAt(context, templateIn(context, 'href') as Expression);
  const focus = Focus.over(document);
  return new For(document, focus, body(refocused(context, focus)));
};

function anchorsOf(context: XsltContext): Expression | undefined {
  const { site } = context;
  const [byItem, bySource] = [site.has('for-each-item'), site.has('for-each-source')];
  if ((byItem && (bySource || site.flag('streamable'))) || (!bySource && site.has('use-accumulators'))) {
    site.fail('XTSE3195', 'for-each-item excludes for-each-source, use-accumulators and streaming');
  }
  if (!bySource) return byItem ? expressionIn(context, 'for-each-item') : undefined;
  const uris = coerce(expressionIn(context, 'for-each-source'), many(atomic(Type.String)), 'for-each-source');
  const focus = Focus.over(uris);
  return new For(uris, focus, documentAt(context, new Reference(focus.item)));
}

/** The `MergeInput`s of one xsl:merge-source. */
function inputsOf(context: XsltContext, body: ReadBody, keys: readonly StyleElement[], index: number): Expression {
  const { site } = context;
  const input = (inner: XsltContext): Expression => {
    const items = expressionIn(inner, 'select');
    // A key sees its item alone.
    const focus = Focus.over(items);
    const values = keys.map((key) => {
      const single = Focus.over(items);
      return new For(new Reference(focus.item), single, sortKey(refocused(inner, single).at(key), body, 'XTSE3200'));
    });
    const finish = (e: Emitter, list: Code, columns: Code[], settings: Code[]): Code =>
      e.call('mergeInput', index, list, js`[${columns}]`, js`[${settings}]`, site.flag('sort-before-merge') ?? false);
    return new Tabulation(
      many(ITEM),
      items,
      focus,
      values,
      keys.map((key) => sortSettings(context.at(key))),
      finish,
    );
  };
  const anchors = anchorsOf(context);
  if (anchors === undefined) return located(site.node, input(context));
  const focus = Focus.over(anchors);
  return located(site.node, new For(anchors, focus, input(refocused(context, focus))));
}

export const readMerge: Reader = (context, body) => {
  const { site } = context;
  const parts = site.parts('merge-source', 'merge-action', 'fallback');
  const order = site.children.map((child) => (child as StyleElement).name.local).join(' ');
  if (!/^(merge-source )+merge-action( fallback)*$/.test(order))
    site.fail('XTSE0010', 'xsl:merge holds one or more xsl:merge-source, and then one xsl:merge-action');
  for (const part of parts) validate(part);
  const sources = parts.slice(0, -1);
  const names = sources.map((source) => source.word('name'));
  const keys = sources.map((source) => source.parts('merge-key'));
  for (const [index, source] of sources.entries()) {
    const name = names[index];
    if (name !== undefined && !isNCName(name)) source.fail('XTSE0020', `"${name}" is not a name`, 'name');
    if (name !== undefined && names.indexOf(name) < index)
      source.fail('XTSE3190', `there are two sources named ${name}`);
    if (keys[index].length === 0) source.fail('XTSE0010', 'xsl:merge-source needs an xsl:merge-key');
    if (keys[index].length !== keys[0].length)
      source.fail('XTSE2200', 'the sources of xsl:merge must have the same number of keys');
    for (const key of keys[index]) validate(key);
  }
  const inputs = concatenation(sources.map((source, index) => inputsOf(context.at(source), body, keys[index], index)));
  const groups = new Primitive(many(ITEM), [inputs], (e, list) => e.call('mergeGroups', list, e.data(names)), {
    forms: ['list'],
  });
  const loop = new Focus(OPAQUE);
  const first = internal([new Reference(loop.item)], (_, group) => js`${group}.items[0]`);
  return new For(
    groups,
    loop,
    withItem(context, loop, first, (inner) => body(inner.at(parts.at(-1) as StyleElement).bind('#merge', loop.item))),
  );
};
