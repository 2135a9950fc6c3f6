import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { NODE, one, STRING } from '../../xdm/sequence-type.js';
import { atomize, first } from '../../xpath3/check/atomize.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { fixedText, Nothing, Primitive, Reference } from '../../xpath3/expressions/basic.js';
import { freeVariables } from '../../xpath3/expressions/closure.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { Expression, Role, Variable } from '../../xpath3/expressions/expression.js';
import { typed, type Value } from '../../xpath3/expressions/forms.js';
import type { XsltContext } from '../link/model.js';
import { NUMBERING_VALUES } from '../runtime/numbering.js';
import { expressionIn, OPAQUE, optionalExpression, type Reader, templateIn } from './context.js';
import { matchesAny, patternsIn } from './patterns.js';
import { TextConstructor } from './text.js';

/** A JavaScript function that tries a pattern on a node. It is called before its instruction ends. */
class Matcher extends Expression {
  constructor(
    private readonly node: Variable,
    test: Expression,
  ) {
    super(OPAQUE, [test]);
  }

  override role(): Role {
    return Role.Apart;
  }

  override get binds(): readonly Variable[] {
    return [this.node];
  }

  value(e: Emitter): Value {
    return typed(
      e.nested([e.declare(this.node)], () => e.test(this.operands[0])),
      OPAQUE,
    );
  }
}

function matcherIn(context: XsltContext, attribute: string): Expression {
  if (!context.site.has(attribute)) return new Nothing();
  const node = new Variable(one(NODE));
  return new Matcher(node, matchesAny(patternsIn(context, attribute), new Reference(node)));
}

function numbersOf(context: XsltContext): Expression {
  const { site } = context;
  if (site.has('value')) {
    const other = ['select', 'level', 'count', 'from'].find((name) => site.has(name));
    if (other !== undefined) site.fail('XTSE0975', `xsl:number cannot have both "value" and "${other}"`);
    const values = atomize(expressionIn(context, 'value'));
    return new Primitive(
      OPAQUE,
      [site.isCompatible ? first(values) : values],
      (e, list) => e.call('givenNumbers', list, site.isCompatible),
      { forms: ['list'] },
    );
  }
  const selected = optionalExpression(context, 'select');
  const node = coerce(
    selected ?? context.item('XTTE0990'),
    one(NODE),
    'what xsl:number numbers',
    selected === undefined ? 'XTTE0990' : 'XTTE1000',
  );
  const matchers = [matcherIn(context, 'count'), matcherIn(context, 'from')];
  const isStable = matchers.every((matcher) => freeVariables(matcher).size === 0);
  const count = (e: Emitter, ...values: Code[]): Code =>
    js`${e.unit.instance('NodeCounter', MACHINE, site.word('level') ?? 'single', isStable)}.count(${values})`;
  return new Primitive(OPAQUE, [node, ...matchers], count);
}

const FORMATTING = ['format', 'lang', 'letter-value', 'ordinal', 'grouping-separator', 'grouping-size', 'start-at'];

export const readNumber: Reader = (context) => {
  const settings = FORMATTING.map((name) => {
    const value = templateIn(context, name);
    const fixed = fixedText(value);
    if (fixed !== undefined && NUMBERING_VALUES[name]?.test(fixed.trim()) === false)
      context.site.fail('XTSE0020', `${name} cannot be "${fixed}"`, name);
    return value ?? new Nothing();
  });
  const format = (e: Emitter, numbers: Code, ...values: Code[]): Code =>
    js`${e.unit.instance('Numbering')}.format(${numbers},[${values}])`;
  return new TextConstructor(new Primitive(STRING, [numbersOf(context), ...settings], format));
};
