import { isNCName } from '../../base/characters.js';
import { suggestion } from '../../base/likeness.js';
import { Kind } from '../../tree/kind.js';
import { SCHEMA_NAMESPACE, TYPE_NAMES, Type, typeNamed } from '../../xdm/atomic-types.js';
import type { QName } from '../../xdm/items.js';
import {
  ANY_ARRAY,
  ANY_MAP,
  atomic,
  ITEM,
  type ItemType,
  KIND_TESTS,
  MANY,
  NONE,
  NOTHING,
  nodeOfKind,
  one,
  type SequenceType,
} from '../../xdm/sequence-type.js';
import type { CastTarget } from './ast.js';
import { type Names, Scanner } from './scanner.js';

const LIST_TYPES = new Map([
  ['NMTOKENS', Type.NmToken],
  ['IDREFS', Type.IdRef],
  ['ENTITIES', Type.Entity],
]);

/** The types that a node has when no schema has been used. */
const UNTYPED_ELEMENT = ['untyped', 'anyType'];
const UNTYPED_ATTRIBUTE = ['untypedAtomic', 'anyAtomicType', 'anySimpleType', 'anyType'];

export function isSchemaType({ uri, local }: QName): boolean {
  const isOther = LIST_TYPES.has(local) || UNTYPED_ELEMENT.includes(local) || UNTYPED_ATTRIBUTE.includes(local);
  return uri === SCHEMA_NAMESPACE && (isOther || typeNamed(local) !== undefined);
}

/** The type of this name, if values can be cast to it. */
export function castTargetNamed({ uri, local }: QName, isOptional: boolean): CastTarget | undefined {
  const type = uri === SCHEMA_NAMESPACE ? (typeNamed(local) ?? LIST_TYPES.get(local)) : undefined;
  if (type === undefined || type === Type.AnyAtomic || type === Type.Notation) return undefined;
  return { type, isList: LIST_TYPES.has(local), isOptional };
}

function unknownType(scanner: Scanner, { text, local }: QName, offset: number, code = 'XPST0051'): never {
  const hint = TYPE_NAMES.includes(local) ? `write xs:${local}` : suggestion(local, TYPE_NAMES, 'xs:');
  scanner.fail(code, `there is no atomic type ${text}`, hint, offset);
}

export function readCastTarget(scanner: Scanner): CastTarget {
  const { start } = scanner.token;
  const name = scanner.name(scanner.names.elementNamespace);
  if (scanner.is('(')) scanner.unexpected('the name of an atomic type');
  const target = castTargetNamed(name, scanner.accept('?'));
  if (target !== undefined) return target;
  const isAbstract = isSchemaType(name) && !UNTYPED_ELEMENT.includes(name.local);
  if (isAbstract) scanner.fail('XPST0080', `nothing can be cast to ${name.text}`, undefined, start);
  unknownType(scanner, name, start, isSchemaType(name) ? 'XPST0051' : 'XQST0052');
}

function readAtomicType(scanner: Scanner): Type {
  const { start } = scanner.token;
  const name = scanner.name(scanner.names.elementNamespace);
  return (name.uri === SCHEMA_NAMESPACE ? typeNamed(name.local) : undefined) ?? unknownType(scanner, name, start);
}

export const isKindTest = (word: string): boolean =>
  KIND_TESTS.includes(word) || word === 'schema-element' || word === 'schema-attribute';

function readNamedKind(scanner: Scanner, kind: Kind): ItemType {
  const isElement = kind === Kind.Element;
  const name = scanner.accept('*') ? undefined : scanner.name(isElement ? scanner.names.elementNamespace : '');
  const type: ItemType = name === undefined ? nodeOfKind(kind) : { is: 'node', kind, uri: name.uri, local: name.local };
  if (!scanner.accept(',')) return type;
  const schemaType = scanner.name(scanner.names.elementNamespace);
  if (!isSchemaType(schemaType)) scanner.fail('XPST0008', `there is no type ${schemaType.text}`);
  if (isElement) scanner.accept('?');
  return (isElement ? UNTYPED_ELEMENT : UNTYPED_ATTRIBUTE).includes(schemaType.local) ? type : NONE;
}

function readKindArguments(scanner: Scanner, kind: Kind): ItemType {
  if (kind === Kind.Element || kind === Kind.Attribute) return readNamedKind(scanner, kind);
  if (kind === Kind.Root && (scanner.is('element') || scanner.is('schema-element'))) {
    return { is: 'node', kind, element: readKindTest(scanner) };
  }
  if (kind !== Kind.Instruction) scanner.unexpected('")"');
  const local = scanner.token.text.trim();
  if (scanner.token.kind !== 'string' && !isNCName(local)) scanner.unexpected('a name');
  if (!isNCName(local)) scanner.fail('XPTY0004', `"${local}" cannot name a processing instruction`);
  scanner.advance();
  return { is: 'node', kind, uri: '', local };
}

export function readKindTest(scanner: Scanner): ItemType {
  const word = scanner.advance().text;
  scanner.expect('(');
  const kind: Kind = KIND_TESTS.indexOf(word);
  if (kind < 0) {
    const { text } = scanner.name('');
    if (!scanner.is(')')) scanner.unexpected('")"');
    scanner.fail('XPST0008', `${word}(${text}) needs a schema, and schema awareness is not supported`);
  }
  const type = scanner.is(')') ? nodeOfKind(kind) : readKindArguments(scanner, kind);
  scanner.expect(')');
  return type;
}

function readFunctionTest(scanner: Scanner, word: string): ItemType {
  let type: ItemType;
  if (scanner.accept('*')) type = word === 'map' ? ANY_MAP : word === 'array' ? ANY_ARRAY : { is: 'function' };
  else if (word === 'array') type = { is: 'array', member: readSequenceType(scanner) };
  else if (word === 'map') {
    if (scanner.following === '(') scanner.unexpected('the name of an atomic type');
    const key = readAtomicType(scanner);
    scanner.expect(',');
    type = { is: 'map', key, value: readSequenceType(scanner) };
  } else {
    const parameters = scanner.list(')', () => readSequenceType(scanner));
    scanner.expect('as');
    return { is: 'function', signature: { parameters, result: readSequenceType(scanner) } };
  }
  scanner.expect(')');
  return type;
}

function readItemType(scanner: Scanner): ItemType {
  if (scanner.accept('(')) {
    const type = readItemType(scanner);
    scanner.expect(')');
    return type;
  }
  if (scanner.token.kind !== 'name') scanner.unexpected('a type');
  if (scanner.following !== '(') return atomic(readAtomicType(scanner));
  const word = scanner.token.text;
  if (isKindTest(word)) return readKindTest(scanner);
  if (!['item', 'function', 'map', 'array'].includes(word)) scanner.unexpected('a type');
  scanner.advance();
  scanner.expect('(');
  if (word !== 'item') return readFunctionTest(scanner, word);
  scanner.expect(')');
  return ITEM;
}

export function readSequenceType(scanner: Scanner): SequenceType {
  if (scanner.is('empty-sequence') && scanner.following === '(') {
    scanner.advance();
    scanner.expect('(');
    scanner.expect(')');
    return NOTHING;
  }
  const item = readItemType(scanner);
  if (scanner.accept('?')) return { item, least: 0, most: 1 };
  if (scanner.accept('*')) return { item, least: 0, most: MANY };
  return scanner.accept('+') ? { item, least: 1, most: MANY } : one(item);
}

export function parseSequenceType(text: string, names: Names): SequenceType {
  const scanner = new Scanner(text, names);
  const type = readSequenceType(scanner);
  if (scanner.token.kind !== 'end') scanner.unexpected('the end of the type');
  return type;
}
