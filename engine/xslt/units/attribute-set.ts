import type { Code } from '../../codegen/code.js';
import type { Level } from '../element.js';
import { emitUsedSets } from '../instructions/attribute-sets.js';
import type { AttributeSet, AttributeSetPart } from '../model.js';
import type { Stylesheet } from '../stylesheet.js';
import { FOCUS, openUnit, plainUnit } from './frame.js';

type Attributes = AttributeSetPart['attributes'];

/** Adds the attributes whose names, as written, are not there yet. */
function merged(first: Attributes, more: Attributes): Attributes {
  const nameOf = ({ element }: Attributes[number]): string =>
    `${element.attribute('name')} ${element.attribute('namespace')}`;
  const names = new Set(first.map(nameOf));
  return [...first, ...more.filter((attribute) => names.size < names.add(nameOf(attribute)).size)];
}

/** libxslt's order: from the highest import precedence down, a set's own attributes and then those that it uses. */
function ownFirst(name: string, stylesheet: Stylesheet, known: Map<string, Attributes>): Attributes {
  let attributes = known.get(name);
  if (attributes !== undefined) return attributes;
  attributes = [];
  const { parts } = stylesheet.attributeSets.get(name) as AttributeSet;
  for (const level of new Set<Level>(parts.map(({ element }) => element.level).reverse())) {
    const ofLevel = parts.filter(({ element }) => element.level === level);
    const own: Attributes = ofLevel.flatMap((part) => part.attributes);
    const used = ofLevel.flatMap((part) => part.uses).map((each) => ownFirst(each, stylesheet, known));
    const all = used.reduce(merged, own);
    attributes = attributes.length === 0 ? all : merged(attributes, all);
  }
  known.set(name, attributes);
  return attributes;
}

/** Takes `FOCUS` (XSLT 1.0, section 7.1.4). */
export function attributeSetUnit(stylesheet: Stylesheet, name: string): Code {
  const { parts } = stylesheet.attributeSets.get(name) as AttributeSet;
  const context = openUnit(stylesheet, parts[0].element, false);
  const flattened = stylesheet.habits.ownAttributesFirst
    ? [{ uses: [], attributes: ownFirst(name, stylesheet, new Map()) }]
    : parts;
  return plainUnit(context, FOCUS, () => {
    for (const { uses, attributes } of flattened) {
      emitUsedSets(uses, context);
      for (const { instruction } of attributes) instruction.emit(context);
    }
  });
}
