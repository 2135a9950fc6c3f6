import { XsltError } from '../../base/errors.js';
import { xmlSource } from '../../xml/parse.js';
import { fromParameterElement, unlessMissing } from '../../xpath3/serialize/parameter-element.js';
import {
  type CharacterMap,
  keyOf,
  SERIALIZATION_ATTRIBUTES,
  type SerializationParameters,
  withAttribute,
  withCharacterMap,
  withParameters,
} from '../../xpath3/serialize/parameters.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import { declaredName } from './declare.js';
import type { Package } from './package.js';
import { byName, settled } from './settings.js';

export function withCheckedAttribute(
  parameters: SerializationParameters,
  element: StyleElement,
  name: string,
  value: string,
): SerializationParameters {
  try {
    return withAttribute(parameters, name, value, element.scope);
  } catch (error) {
    if (error instanceof XsltError && error.standardCode === 'SEPM0016') {
      element.fail(name === 'method' ? 'XTSE1570' : 'XTSE0020', error.message, name, error.hint);
    }
    throw element.placed(error, name);
  }
}

function characterMap(name: string, element: StyleElement, owner: Package, open: readonly string[]): CharacterMap {
  const known = owner.characterMaps.get(name);
  if (known !== undefined) return known;
  if (open.includes(name)) element.fail('XTSE1600', `the character map ${name} uses itself`);
  const all =
    byName(owner.declared('character-map')).get(name) ??
    element.fail('XTSE1590', `there is no character map ${name}`, 'use-character-maps');
  const [declaration, rival] = all.toReversed();
  if (rival?.level === declaration.level) declaration.fail('XTSE1580', `there is another character map named ${name}`);
  const own = declaration.parts('output-character').map((part) => {
    validate(part);
    const character = part.get('character') as string;
    if ([...character].length !== 1) part.fail('XTSE0020', `"${character}" is not one character`, 'character');
    return [character, part.get('string') as string] as const;
  });
  const entries = [...characterMapsIn(declaration, owner, [...open, name]), ...own];
  owner.characterMaps.set(name, entries);
  return entries;
}

/** What `use-character-maps` on an element gives. Later entries win. */
export function characterMapsIn(element: StyleElement, owner: Package, open: readonly string[] = []): CharacterMap {
  return element
    .tokens('use-character-maps')
    .flatMap((token) => characterMap(element.resolve(token, 'use-character-maps').expanded, element, owner, open));
}

function parameterDocument(element: StyleElement, { stylesheet: { documents } }: Package): SerializationParameters {
  const reference = {
    href: element.word('parameter-document') as string,
    base: element.baseUri,
    referrers: [element.moduleUri],
  };
  return element.reading('parameter-document', () =>
    unlessMissing(() => {
      const source = xmlSource(documents.environment.loader.load({ ...reference, purpose: 'document' }));
      return fromParameterElement(documents.tree, documents.elementOf(source));
    }),
  );
}

const LISTS = ['cdata-section-elements', 'suppress-indentation'];

function outputOf(elements: readonly StyleElement[], owner: Package): SerializationParameters {
  let parameters: SerializationParameters = {};
  for (const name of SERIALIZATION_ATTRIBUTES) {
    const meaning = (element: StyleElement): string =>
      JSON.stringify(withCheckedAttribute({}, element, name, element.get(name) as string)[keyOf(name)]);
    const givers = LISTS.includes(name)
      ? elements.filter((each) => each.has(name))
      : [settled(elements, name, 'XTSE1560', meaning)];
    for (const giver of givers)
      if (giver !== undefined) parameters = withCheckedAttribute(parameters, giver, name, giver.get(name) as string);
  }
  parameters = withCharacterMap(
    parameters,
    elements.flatMap((element) => characterMapsIn(element, owner)),
  );
  const last = elements.findLast((element) => element.has('parameter-document'));
  return last === undefined ? parameters : withParameters(parameters, parameterDocument(last, owner));
}

export function linkOutputs(owner: Package): void {
  for (const element of owner.declared('character-map')) characterMap(declaredName(element), element, owner, []);
  for (const [name, elements] of byName(owner.declared('output'))) owner.outputs.set(name, outputOf(elements, owner));
}
