import type { Level } from '../../compiler/xslt/element.js';
import type { AttributeSet, AttributeSetPart } from '../../compiler/xslt/model.js';
import type { Stylesheet } from '../../compiler/xslt/stylesheet.js';

type Attributes = AttributeSetPart['attributes'];

/** Adds the attributes whose names, as written, are not there yet. */
function merged(first: Attributes, more: Attributes): Attributes {
  const nameOf = ({ element }: Attributes[number]): string =>
    `${element.attribute('name')} ${element.attribute('namespace')}`;
  const names = new Set(first.map(nameOf));
  return [...first, ...more.filter((attribute) => names.size < names.add(nameOf(attribute)).size)];
}

/** libxslt's order: from the highest import precedence down, a set's own attributes and then those that it uses. */
export function ownFirst(name: string, stylesheet: Stylesheet, known: Map<string, Attributes>): Attributes {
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
