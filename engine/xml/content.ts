import { utf8Bytes } from '#platform';
import { Byte, hasAt } from '../base/bytes.js';
import { forbiddenCharacter, shown } from '../base/characters.js';
import { ValueFlag } from '../tree/kind.js';
import { EXPANSION_OVERHEAD } from './budget.js';
import type { Dtd, Entity } from './dtd/dtd.js';
import { readCdata, readComment, readInstruction } from './markup.js';
import { readEntityName, undeclaredEntity, undeclaredHint } from './references.js';
import type { Scanner } from './scanner.js';
import { openElement, readEndTag, readStartTag } from './tags.js';
import { closeText, readText } from './text.js';

/** Room is made for nodes when fewer than this many are left. */
const SPARE_NODES = 64;

function readBangMarkup(scanner: Scanner, at: number): number {
  if (hasAt(scanner.bytes, at, '<![CDATA[')) return readCdata(scanner, at);
  if (!hasAt(scanner.bytes, at, '<!--')) scanner.fail('inside an element, "<!" must start "<!--" or "<![CDATA["', at);
  if (scanner.run.isOpen) closeText(scanner);
  return readComment(scanner, at);
}

/** Reads the content of the open element through its end tag, or that of an entity to its end. */
export function readContent(scanner: Scanner, from: number): number {
  const { tree, run } = scanner;
  const outerDepth = scanner.depth;
  let { bytes } = scanner;
  let at = from;
  const { habits } = scanner.options.environment;
  // The text of an internal entity has its own rules for line ends and places.
  const fast = scanner.referenceAt < 0 ? habits.fastReader?.(scanner, scanner.input.end - from) : undefined;
  for (;;) {
    if (fast !== undefined && at >= fast.pausedUntil && !run.isOpen) at = fast.read(at);
    if (bytes[at] !== Byte.Less) {
      at = readText(scanner, at);
      if (bytes[at] !== Byte.Less) {
        if (bytes[at] !== Byte.Ampersand) return endOfInput(scanner, at, outerDepth);
        at = readEntityReference(scanner, at);
        bytes = scanner.bytes;
        continue;
      }
    }
    const next = bytes[at + 1];
    if (next === Byte.Bang) {
      at = readBangMarkup(scanner, at);
      continue;
    }
    if (run.isOpen) closeText(scanner);
    if (next === Byte.Slash) {
      if (scanner.depth === outerDepth) return readLastEndTag(scanner, at);
      at = readEndTag(scanner, at);
    } else if (next === Byte.Question) {
      at = readInstruction(scanner, at);
    } else {
      if (tree.count + SPARE_NODES > tree.type.length) scanner.makeRoom(at, 2 * SPARE_NODES);
      at = readStartTag(scanner, at);
    }
  }
}

function readLastEndTag(scanner: Scanner, at: number): number {
  if (scanner.input.entity !== '') scanner.fail(`</${scanner.nameAt(at + 2)}> has no start tag in the same entity`, at);
  return readEndTag(scanner, at);
}

function endOfInput(scanner: Scanner, at: number, outerDepth: number): number {
  const { end, entity } = scanner.input;
  if (at < end) scanner.fail(forbiddenCharacter(scanner.bytes[at]), at);
  if (entity === '')
    scanner.fail(`the document ends inside ${openElement(scanner)}`, at, 'the file may have been cut short');
  if (scanner.depth > outerDepth) scanner.fail(`the entity ends inside ${openElement(scanner)}`, at);
  return at;
}

function readEntityReference(scanner: Scanner, at: number): number {
  const { dtd } = scanner;
  scanner.reached = at;
  const name = readEntityName(scanner, at);
  if (dtd === undefined) scanner.fail(undeclaredEntity(name), at, undeclaredHint(name));
  const end = scanner.bytes.indexOf(Byte.Semicolon, at) + 1;
  const entity = dtd.generalEntity(name, scanner);
  if (entity === undefined) return end;
  if (entity.isUnparsed) scanner.fail(`&${shown(name)}; is an unparsed entity, which only an attribute can name`, at);
  if (entity.text === undefined) {
    readEntity(scanner, dtd, entity, at);
    return end;
  }
  entity.bytes ??= utf8Bytes(entity.text);
  entity.hasMarkup ??= /[<&]|]]>/.test(entity.text);
  const { length } = entity.bytes;
  // Markup counts double, for the nodes that it becomes.
  const cost = entity.hasMarkup ? 2 * length : length;
  dtd.budget.spend(cost + (entity.hasMarkup || scanner.input.entity !== '' ? EXPANSION_OVERHEAD : 0));
  if (entity.hasMarkup) {
    readEntity(scanner, dtd, entity, at);
  } else if (length <= end - at) {
    scanner.bytes.set(entity.bytes, at);
    scanner.run.append(at, at + length, length === entity.text.length ? ValueFlag.Ascii : 0);
  } else {
    scanner.run.appendString(entity.text);
  }
  return end;
}

function readEntity(scanner: Scanner, dtd: Dtd, entity: Entity, at: number): void {
  const { input, referenceAt } = scanner;
  let start: number;
  if (entity.bytes === undefined) {
    const file = dtd.load(entity, 'entity', scanner);
    if (file === undefined) return;
    dtd.enter(entity, scanner);
    scanner.input = scanner.loadFile(file, entity.name);
    scanner.referenceAt = -1;
    start = scanner.input.fileOffset + file.declaration.end;
  } else {
    dtd.enter(entity, scanner);
    start = scanner.load(entity.bytes);
    scanner.input = {
      file: input.file,
      fileOffset: input.fileOffset,
      end: start + entity.bytes.length,
      entity: entity.name,
    };
    if (referenceAt < 0) scanner.referenceAt = at;
  }
  scanner.reached = start;
  scanner.run.changeInput();
  readContent(scanner, start);
  scanner.run.changeInput();
  scanner.input = input;
  scanner.referenceAt = referenceAt;
  scanner.reached = at;
  dtd.leave();
}
