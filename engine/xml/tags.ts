import { Byte, isNameByte, isSpace, skipName, skipSpace } from '../base/bytes.js';
import { shown } from '../base/characters.js';
import { limitExceeded } from '../base/limits.js';
import { Kind } from '../tree/kind.js';
import { finishValue, skipPlainValue } from './attribute-value.js';
import { completeAttributes } from './attributes.js';
import { checkName, resolve, undoChange } from './namespaces.js';
import type { RawName } from './raw-names.js';
import type { Scanner } from './scanner.js';

/** Checks and interns a name that is seen for the first time. */
function newRawName(scanner: Scanner, kind: Kind, at: number): RawName {
  const text = scanner.slice(at, skipName(scanner.bytes, at));
  if (text === '') {
    if (kind === Kind.Element) scanner.expected('a name after "<"', at, 'write a literal "<" as "&lt;"');
    scanner.expected('an attribute, ">" or "/>"', at);
  }
  checkName(scanner, kind, text, at);
  return scanner.rawNames.intern(kind, text);
}

function lookUp(scanner: Scanner, kind: Kind, at: number): RawName {
  return scanner.rawNames.find(kind, scanner.bytes, scanner.view, at) ?? newRawName(scanner, kind, at);
}

/** Returns the offset of the quote that opens an attribute's value. */
function skipEquals(scanner: Scanner, name: RawName, from: number): number {
  const { bytes } = scanner;
  const equals = skipSpace(bytes, from);
  if (bytes[equals] !== Byte.Equals)
    scanner.expected(`"=" and a value after the attribute ${shown(name.text)}`, equals);
  const at = skipSpace(bytes, equals + 1);
  if (bytes[at] !== Byte.Quote && bytes[at] !== Byte.Apostrophe) {
    scanner.expected(`a straight quote around the value of ${shown(name.text)}`, at);
  }
  return at;
}

/**
 * Adds a node for each attribute, and returns the offset of `>` or `/`. One whose name depends on namespaces gets the
 * type 0 and its raw name's id as its label; `found` says whether there is any.
 */
function readAttributes(scanner: Scanner, tag: RawName, element: number, from: number): number {
  const { bytes, view, tree } = scanner;
  const serial = ++scanner.rawNames.serial;
  let unresolved = 0;
  let previous = tag;
  let guess = tag.firstAttribute;
  let at = from;
  for (let byte = bytes[at]; byte !== Byte.Greater && byte !== Byte.Slash; byte = bytes[at]) {
    if (!isSpace(byte)) scanner.expected('a space, ">" or "/>"', at);
    do byte = bytes[++at];
    while (byte <= Byte.Space && isSpace(byte));
    if (byte === Byte.Greater || byte === Byte.Slash) break;
    let name = guess;
    if (!name.isAt(view, at) || bytes[at + name.length] !== Byte.Equals) {
      name = lookUp(scanner, Kind.Attribute, at);
      if (previous === tag) tag.firstAttribute = name;
      else previous.next = name;
    }
    if (name.seenIn === serial) scanner.fail(`the attribute ${shown(name.text)} is given twice`, at);
    name.seenIn = serial;
    at += name.length;
    at = bytes[at] === Byte.Equals && bytes[at + 1] === Byte.Quote ? at + 1 : skipEquals(scanner, name, at);
    const quote = bytes[at];
    const start = at + 1;
    at = skipPlainValue(scanner, start);
    const type = name.plainType;
    if (type === 0) unresolved = 1;
    const node = tree.add(type, type === 0 ? name.id : name.label, element, start, at - start, scanner.found);
    if (node - element > tree.limits.attributes) throw limitExceeded('attributes', tree.limits);
    if (bytes[at] !== quote) at = finishValue(scanner, node, at);
    at++;
    previous = name;
    guess = name.next;
  }
  scanner.found = unresolved;
  return at;
}

export function readStartTag(scanner: Scanner, opening: number): number {
  const { bytes, tree, lastStartTag } = scanner;
  scanner.reached = opening;
  let tag = lastStartTag.next;
  if (!tag.isAt(scanner.view, opening + 1) || isNameByte(bytes[opening + 1 + tag.length])) {
    tag = lookUp(scanner, Kind.Element, opening + 1);
    lastStartTag.next = tag;
  }
  scanner.lastStartTag = tag;
  if (scanner.depth >= tree.limits.elementDepth) throw limitExceeded('elementDepth', tree.limits);
  const offset = scanner.referenceAt < 0 ? opening : scanner.referenceAt;
  const element = tree.add(tag.type, tag.label, scanner.parent, offset, 0, scanner.scopeIndex);
  let at = opening + 1 + tag.length;
  if (bytes[at] !== Byte.Greater) {
    at = readAttributes(scanner, tag, element, at);
    if (scanner.found !== 0 || scanner.dtd !== undefined) completeAttributes(scanner, tag, element);
    tree.size[element] = tree.count - element - 1;
  } else if (scanner.dtd !== undefined) {
    completeAttributes(scanner, tag, element);
    tree.size[element] = tree.count - element - 1;
  }
  if (tag.scope !== scanner.scope) {
    resolve(scanner, tag);
    tree.type[element] = tag.type;
    tree.label[element] = tag.label;
  }
  if (bytes[at] === Byte.Greater) {
    scanner.open[++scanner.depth] = tag;
    scanner.parent = element;
    return at + 1;
  }
  if (bytes[at + 1] !== Byte.Greater) scanner.expected('">" after "/"', at + 1);
  tree.end[element] = tree.count;
  if (element === scanner.changedAt) undoChange(scanner);
  return at + 2;
}

/** Names the innermost open element and where it starts, for messages. */
export function openElement(scanner: Scanner): string {
  const { line, column } = scanner.place(scanner.tree.start[scanner.parent]);
  return `<${shown(scanner.open[scanner.depth].text)}>, opened at line ${line}, column ${column}`;
}

/** Returns the offset of the `>` of an end tag that is not simply the right name and `>`. */
function checkEndTag(scanner: Scanner, tag: RawName, opening: number): number {
  const { bytes } = scanner;
  const nameEnd = skipName(bytes, opening + 2);
  if (nameEnd === opening + 2 || nameEnd === scanner.input.end) scanner.expected(`</${shown(tag.text)}>`, nameEnd);
  if (nameEnd !== opening + 2 + tag.length || !tag.isAt(scanner.view, opening + 2)) {
    scanner.fail(`the end tag </${scanner.nameAt(opening + 2)}> does not match ${openElement(scanner)}`, opening);
  }
  const at = skipSpace(bytes, nameEnd);
  if (bytes[at] !== Byte.Greater) scanner.expected(`">" to end </${shown(tag.text)}`, at);
  return at;
}

export function readEndTag(scanner: Scanner, opening: number): number {
  const { tree, parent: element } = scanner;
  const tag = scanner.open[scanner.depth];
  let at = opening + 2 + tag.length;
  if (!tag.isAt(scanner.view, opening + 2) || scanner.bytes[at] !== Byte.Greater)
    at = checkEndTag(scanner, tag, opening);
  tree.end[element] = tree.count;
  scanner.parent = tree.parent[element];
  scanner.depth--;
  if (element === scanner.changedAt) undoChange(scanner);
  return at + 1;
}
