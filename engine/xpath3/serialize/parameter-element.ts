/** Parameters as an element (Serialization 3.1, section 3.1). */
import { XsltError } from '../../base/errors.js';
import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import { raise, withStandardCode } from '../../xdm/errors.js';
import { type SerializationParameters, VALUE_KINDS, withAttribute, withCharacterMap } from './parameters.js';

const OUTPUT_NAMESPACE = 'http://www.w3.org/2010/xslt-xquery-serialization';

function invalid(problem: string): never {
  raise('SEPM0017', `the serialization parameters are not valid: ${problem}`);
}

function isNamed(tree: Tree, node: number, local: string): boolean {
  const name = tree.name(node);
  return tree.kind(node) === Kind.Element && name.uri === OUTPUT_NAMESPACE && name.local === local;
}

export const isParameterElement = (tree: Tree, node: number): boolean =>
  isNamed(tree, node, 'serialization-parameters');

function childrenOf(tree: Tree, parent: number): number[] {
  const elements: number[] = [];
  for (let child = parent + 1 + tree.size[parent]; child < tree.end[parent]; child = tree.end[child]) {
    if (tree.kind(child) === Kind.Element) elements.push(child);
  }
  return elements;
}

/** The values of attributes that an element must have. It may have no others, but in a namespace. */
function attributesOf(tree: Tree, element: number, ...names: string[]): string[] {
  const owner = tree.name(element).text;
  const values = new Map<string, string>();
  for (let attribute = element + 1; attribute <= element + tree.size[element]; attribute++) {
    const { uri, local, text } = tree.name(attribute);
    if (uri !== '' && uri !== OUTPUT_NAMESPACE) continue;
    if (!names.includes(text)) invalid(`${owner} cannot have the attribute ${text}`);
    values.set(local, tree.value(attribute));
  }
  return names.map((name) => values.get(name) ?? invalid(`${owner} needs the attribute ${name}`));
}

function characterMapIn(tree: Tree, element: number): [string, string][] {
  attributesOf(tree, element);
  const entries = new Map<string, string>();
  for (const child of childrenOf(tree, element)) {
    const { uri, text } = tree.name(child);
    if (uri !== '' && uri !== OUTPUT_NAMESPACE) continue;
    if (!isNamed(tree, child, 'character-map')) invalid(`${text} cannot stand in use-character-maps`);
    const [character, replacement] = attributesOf(tree, child, 'character', 'map-string');
    if ([...character].length !== 1) invalid(`"${character}" is not one character`);
    if (entries.has(character)) raise('SEPM0018', `the character "${character}" is mapped twice`);
    entries.set(character, replacement);
  }
  return [...entries];
}

function withChild(parameters: SerializationParameters, tree: Tree, child: number): SerializationParameters {
  const { uri, local } = tree.name(child);
  if (uri === '') invalid(`${local} is in no namespace`);
  if (uri !== OUTPUT_NAMESPACE) return parameters;
  if (local === 'use-character-maps') return withCharacterMap(parameters, characterMapIn(tree, child));
  if (!VALUE_KINDS.has(local)) invalid(`there is no parameter ${local}`);
  const [value] = attributesOf(tree, child, 'value');
  try {
    return withAttribute(parameters, local, value, tree.scope(child));
  } catch (error) {
    throw withStandardCode(error, 'SEPM0017');
  }
}

/** Takes the element, or the document that holds it. */
export function fromParameterElement(tree: Tree, node: number): SerializationParameters {
  const [element = 0] = tree.kind(node) === Kind.Root ? childrenOf(tree, node) : [node];
  if (!isParameterElement(tree, element)) invalid(`they must be in Q{${OUTPUT_NAMESPACE}}serialization-parameters`);
  attributesOf(tree, element);
  const seen = new Set<number>();
  return childrenOf(tree, element).reduce((parameters, child) => {
    if (seen.has(tree.type[child])) raise('SEPM0019', `the parameter ${tree.name(child).text} is given twice`);
    seen.add(tree.type[child]);
    return withChild(parameters, tree, child);
  }, {} as SerializationParameters);
}

/** A parameter document that does not exist is ignored (XSLT 3.0, section 26). */
export function unlessMissing(read: () => SerializationParameters): SerializationParameters {
  try {
    return read();
  } catch (error) {
    if (error instanceof XsltError && error.code === 'NOT_FOUND') return {};
    throw error;
  }
}
