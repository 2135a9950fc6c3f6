import { ANYTHING, NODE, one } from '../../xdm/sequence-type.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { collationOf } from '../../xpath3/collations/collations.js';
import { located, Variable } from '../../xpath3/expressions/expression.js';
import { keyValues } from '../functions/key-values.js';
import { readBody } from '../instructions/body.js';
import { expressionIn, newFrame, selectOrBody } from '../instructions/context.js';
import { patternsIn } from '../instructions/patterns.js';
import { declaredType } from '../link/declare.js';
import type { AccumulatorDeclaration, KeyDeclaration } from '../link/model.js';
import type { Package } from '../link/package.js';
import { byName } from '../link/settings.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';

export function collationOfKey(element: StyleElement): string {
  const uri = element.word('collation') ?? element.collation;
  return (
    collationOf(uri, element.baseUri)?.uri ?? element.fail('XTSE1210', `there is no collation "${uri}"`, 'collation')
  );
}

/** Enters the names of keys and accumulators, which expressions may then use. */
export function declareIndexes(owner: Package): void {
  for (const [name, elements] of byName(owner.declared('key'))) owner.keys.set(name, { elements, parts: [] });
  for (const [name, elements] of byName(owner.declared('accumulator'))) {
    const [element, rival] = elements.toReversed();
    if (rival?.level === element.level)
      element.fail('XTSE3350', `there is another accumulator named ${element.word('name')}`);
    owner.accumulators.set(name, { element, rules: [] });
  }
}

export function checkKey(owner: Package, name: string): void {
  const { elements, parts } = owner.keys.get(name) as KeyDeclaration;
  for (const element of elements) {
    if (element.has('use') === element.children.length > 0)
      element.fail('XTSE1205', 'xsl:key needs either "use" or content');
    if (collationOfKey(element) !== collationOfKey(elements[0]))
      element.fail('XTSE1220', 'the declarations of one key must have the same collation');
    if (!element.flag('composite') !== !elements[0].flag('composite'))
      element.fail('XTSE1222', 'the declarations of one key must all be composite, or none');
    const frame = newFrame(one(NODE));
    const context = owner.contextAt(element).withFocus(frame.focus);
    const value = element.has('use') ? expressionIn(context, 'use') : readBody(context);
    frame.body = located(element.node, keyValues(value, element.isCompatible));
    parts.push({ patterns: patternsIn(owner.contextAt(element), 'match'), frame });
  }
}

export function checkAccumulator(owner: Package, declaration: AccumulatorDeclaration): void {
  const { element } = declaration;
  const type = declaredType(element) ?? ANYTHING;
  const what = `the accumulator ${element.word('name')}`;
  const initial = newFrame(one(NODE));
  initial.body = located(
    element.node,
    coerce(expressionIn(owner.contextAt(element).withFocus(initial.focus), 'initial-value'), type, what),
  );
  declaration.initial = initial;
  const rules = element.parts('accumulator-rule');
  if (rules.length === 0) element.fail('XTSE0010', 'xsl:accumulator needs an xsl:accumulator-rule');
  for (const rule of rules) {
    validate(rule);
    const frame = newFrame(one(NODE), [new Variable(type)]);
    const context = owner.contextAt(rule).withFocus(frame.focus).bind('value', frame.parameters[0]);
    frame.body = located(rule.node, coerce(selectOrBody(context, readBody, 'XTSE0010'), type, what));
    declaration.rules.push({
      patterns: patternsIn(owner.contextAt(rule), 'match'),
      isAtEnd: rule.word('phase') === 'end',
      frame,
    });
  }
}
