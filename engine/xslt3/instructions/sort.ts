import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { ANY_ATOMIC, MANY, optional, type SequenceType } from '../../xdm/sequence-type.js';
import { atomize, first, isTextual, texts } from '../../xpath3/check/atomize.js';
import { coerce, counted } from '../../xpath3/check/coerce.js';
import { fixedText, Nothing } from '../../xpath3/expressions/basic.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { Expression, located, Role, type Variable } from '../../xpath3/expressions/expression.js';
import { formOf, typed, type Value } from '../../xpath3/expressions/forms.js';
import { Focus, freeingValue } from '../../xpath3/expressions/loops.js';
import type { XsltContext } from '../link/model.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import { SORT_VALUES } from '../runtime/sort.js';
import { internal, type ReadBody, type Reader, refocused, selectOrBody, templateIn, temporarily } from './context.js';

/** Evaluates some keys for each of some items, and gives the lists to the runtime. */
export class Tabulation extends Expression {
  constructor(
    type: SequenceType,
    items: Expression,
    private readonly focus: Focus,
    private readonly keys: readonly Expression[],
    settings: readonly Expression[],
    /** Is given the items, a list of sequences for each key, and the settings as items. It gives a sequence. */
    private readonly finish: (e: Emitter, items: Code, columns: Code[], settings: Code[]) => Code,
  ) {
    super(type, [items, ...keys, ...settings]);
  }

  override role(index: number): Role {
    return index > 0 && index <= this.keys.length ? Role.Repeated : Role.Once;
  }

  override get binds(): readonly Variable[] {
    return this.focus.variables;
  }

  value(e: Emitter): Value {
    const { unit } = e;
    const [base, ...rest] = this.operands;
    const keys = rest.slice(0, this.keys.length);
    const [items, ...columns] = [base, ...keys].map(() => unit.variable(js`[]`));
    this.focus.loop(e, base, (item) => {
      e.collect(items, item, base.type.item.is === 'node');
      for (const [index, key] of keys.entries())
        e.emit(js`${columns[index]}.push(${e.convert(freeingValue(e, key), 'sequence')});`);
    });
    const settings = rest.slice(keys.length).map((setting) => unit.hold(e.as(setting, 'item')));
    const code = unit.variable(this.finish(e, items, columns, settings));
    return typed(e.convert({ code, form: 'sequence', mayBeEmpty: true }, formOf(this.type)), this.type);
  }
}

const SETTINGS = ['order', 'data-type', 'lang', 'case-order', 'collation', 'stable'];

/** The `SortSettings` of an xsl:sort or an xsl:merge-key. */
export function sortSettings(context: XsltContext): Expression {
  const { site } = context;
  const values = SETTINGS.map((name) => {
    const value = templateIn(context, name);
    const fixed = fixedText(value);
    if (fixed !== undefined && SORT_VALUES[name]?.test(fixed.trim()) === false)
      site.fail('XTSE0020', `${name} cannot be "${fixed}"`, name);
    return value ?? new Nothing();
  });
  const isFixed =
    values.every((value) => value instanceof Nothing || fixedText(value) !== undefined) && !site.has('collation');
  return internal(values, (e, ...codes) => {
    const settings = e.call('sortSettings', js`[${codes}]`, site.collation, site.baseUri);
    return isFixed ? e.unit.constant(settings) : settings;
  });
}

/** At most one atomic value. `context` has the focus of the item. */
export function sortKey(context: XsltContext, body: ReadBody, code: string): Expression {
  const { site } = context;
  const isEmpty = !site.has('select') && site.children.length === 0;
  const given = isEmpty ? context.item() : temporarily(context, (inner) => selectOrBody(inner, body, code));
  const requirement = { type: optional(ANY_ATOMIC), what: 'a sort key', code: 'XTTE1020' };
  const value = site.isCompatible ? first(isTextual(given) ? given : atomize(given)) : given;
  return located(
    site.node,
    isTextual(value)
      ? texts(counted(value, requirement))
      : coerce(value, requirement.type, requirement.what, requirement.code),
  );
}

/** Reads a key with the focus that it has when the items are sorted. */
export type KeyScope = (focus: Focus, read: (inner: XsltContext) => Expression) => Expression;

export function sortedBy(
  items: Expression,
  context: XsltContext,
  body: ReadBody,
  elements: readonly StyleElement[],
  scope?: KeyScope,
): Expression {
  if (elements.length === 0) return items;
  const focus = Focus.over(items);
  const keys = elements.map((element, index) => {
    validate(element);
    if (index > 0 && element.has('stable')) element.fail('XTSE1017', 'only the first xsl:sort can have "stable"');
    const read = (inner: XsltContext): Expression => sortKey(inner.at(element), body, 'XTSE1015');
    return scope === undefined ? read(refocused(context, focus)) : scope(focus, read);
  });
  const settings = elements.map((element) => located(element.node, sortSettings(context.at(element))));
  const finish = (e: Emitter, list: Code, columns: Code[], given: Code[]): Code =>
    e.call('sortItems', MACHINE, list, js`[${columns}]`, js`[${given}]`);
  return new Tabulation({ ...items.type, most: MANY }, items, focus, keys, settings, finish);
}

export const readPerformSort: Reader = (context, body) => {
  const { site } = context;
  const sorts = site.leading('sort');
  if (sorts.length === 0) site.fail('XTSE0010', 'xsl:perform-sort needs an xsl:sort');
  const content = body(context, sorts.length);
  if (site.has('select') && !(content instanceof Nothing))
    site.fail('XTSE1040', 'xsl:perform-sort cannot have both "select" and content');
  return sortedBy(site.has('select') ? selectOrBody(context, body, '', 0) : content, context, body, sorts);
};
