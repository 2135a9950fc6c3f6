import { shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { HYPHENS_IN_COMMENT, targetFault } from '../markup.js';
import { referenceAt } from './attribute-text.js';
import { isContentModel } from './content-model.js';
import { declareEntity, declareSimpleEntity, REFERENCE_IN_INTERNAL_SUBSET } from './entity-declaration.js';
import { declaredName, matchEnd, notationDeclaration } from './grammar.js';
import type { DtdInput, Frame } from './input.js';

/**
 * Reads up to and past `terminator`, and returns the text with its parameter entities replaced, and whether all of
 * them were there. The terminator may lie in an entity: only validity forbids that.
 */
function gather(input: DtdInput, terminator: '>' | '['): { text: string; isWhole: boolean } {
  const first = input.frame;
  let gathered = '';
  let isWhole = true;
  for (;;) {
    const { frame } = input;
    const { text } = frame;
    const at = matchEnd(/[^%>["']*/y, text, frame.at);
    gathered += text.slice(frame.at, at);
    frame.at = at + 1;
    if (at === text.length) {
      if (frame === first) input.fail(`the declaration has no closing "${terminator}"`);
      input.pop();
      gathered += ' ';
      continue;
    }
    const character = text[at];
    if (character === terminator) return { text: gathered, isWhole };
    if (character === '"' || character === "'") {
      frame.at = text.indexOf(character, at + 1) + 1;
      if (frame.at === 0) input.fail('a quoted value in the declaration is never closed');
      gathered += text.slice(at, frame.at);
    } else if (character !== '%' || text.charCodeAt(at + 1) <= 32) {
      gathered += character;
    } else {
      const name = referenceAt(text, at, input);
      if (!frame.isExternal) input.fail(REFERENCE_IN_INTERNAL_SUBSET);
      frame.at += name.length + 1;
      const entity = input.parameterEntity(name);
      gathered += ' ';
      if (entity?.text !== undefined) entity.hasMarkup ??= /[%>["']/.test(entity.text);
      if (entity?.hasMarkup === false) gathered += `${entity.text} `;
      else if (entity === undefined || !input.push(entity)) isWhole = false;
    }
  }
}

function readDeclaration(input: DtdInput, frame: Frame): void {
  const keywordEnd = matchEnd(/<!(?:ENTITY|ELEMENT|ATTLIST|NOTATION)/y, frame.text, frame.at);
  if (keywordEnd < 0) input.fail('expected an ELEMENT, ATTLIST, ENTITY or NOTATION declaration');
  const keyword = frame.text.slice(frame.at + 2, keywordEnd);
  frame.at = keywordEnd;
  const { text, isWhole } = gather(input, '>');
  if (!isWhole && !input.dtd.environment.habits.recovery.missingEntities) return;
  try {
    declare(input, keyword, text, frame);
  } catch (error) {
    if (isWhole || !(error instanceof XsltError && error.code === 'XML_MALFORMED')) throw error;
  }
}

/** `text` is what follows the keyword. */
function declare(input: DtdInput, keyword: string, text: string, frame: Frame): void {
  if (keyword === 'ENTITY') {
    declareEntity(input, text, frame);
  } else if (keyword === 'NOTATION') {
    const name = notationDeclaration().exec(text)?.[1];
    if (name === undefined) input.fail('a NOTATION declaration needs a name, then a SYSTEM or PUBLIC identifier');
    if (name.includes(':')) input.refuseName(name, `"${shown(name)}" is not a valid name for a notation`);
  } else {
    const head = declaredName().exec(text);
    if (head === null) input.fail(`expected a space and the name of an element after <!${keyword}`);
    const { length } = head[0];
    if (keyword === 'ATTLIST')
      input.dtd.declareAttributes(head[1]).declare(text.slice(length), input, frame.outer !== undefined);
    else if (!isContentModel(text, length)) input.fail(`the content model of ${shown(head[1])} is not well-formed`);
    else if (text.includes('(') && !text.includes('#')) input.dtd.elementsOnly.add(head[1]);
  }
}

function skipComment(input: DtdInput, frame: Frame): void {
  const end = frame.text.indexOf('--', frame.at + 4);
  if (end < 0) input.fail('the comment that starts here is never closed');
  frame.mark = end;
  if (frame.text[end + 2] !== '>') input.fail(HYPHENS_IN_COMMENT);
  frame.at = end + 3;
}

function skipInstruction(input: DtdInput, frame: Frame): void {
  const end = frame.text.indexOf('?>', frame.at + 2);
  if (end < 0) input.fail('the processing instruction that starts here is never closed');
  const [target] = frame.text.slice(frame.at + 2, end).split(/[ \t\n\r]/, 1);
  const fault = targetFault(target);
  if (fault !== undefined) input.refuseName(target, fault);
  frame.at = end + 2;
}

const UNCLOSED_SECTION = 'a conditional section has no closing "]]>"';

function skipIgnored(input: DtdInput, first: Frame): void {
  const brackets = /<!\[|]]>/g;
  for (let depth = 1; depth > 0; ) {
    const { frame } = input;
    const end = matchEnd(brackets, frame.text, frame.at);
    if (end >= 0) {
      depth += frame.text[end - 1] === '[' ? 1 : -1;
      frame.at = end;
    } else if (frame === first) input.fail(UNCLOSED_SECTION);
    else input.pop();
  }
}

/** Reads the head of a conditional section, and all of it if it is ignored. Returns whether it is included. */
function openSection(input: DtdInput, frame: Frame): boolean {
  if (frame.outer === undefined) input.fail('"<![" is not allowed in the internal subset');
  frame.at += 3;
  const { text, isWhole } = gather(input, '[');
  const keyword = isWhole ? text : 'IGNORE';
  if (/^[ \t\n\r]*INCLUDE[ \t\n\r]*$/.test(keyword)) return true;
  if (!/^[ \t\n\r]*IGNORE[ \t\n\r]*$/.test(keyword)) input.fail('a conditional section must say INCLUDE or IGNORE');
  skipIgnored(input, frame);
  return false;
}

/** It stops at a comment that is malformed or has many hyphens, and after so many comments. */
const BLANKS_AND_COMMENTS = /[ \t\n\r]*(?:<!--[^-]*(?:-[^-]+){0,20}-->[ \t\n\r]*){0,20}/y;

/** Reads declarations to the end of the present frame, or in the document itself up to the `]` of the internal subset. */
export function readSubset(input: DtdInput): void {
  const first = input.frame;
  let openSections = 0;
  for (;;) {
    const { frame } = input;
    const { text } = frame;
    const at = matchEnd(BLANKS_AND_COMMENTS, text, frame.at);
    frame.at = at;
    frame.mark = at;
    if (at === text.length) {
      if (frame === first) break;
      input.pop();
    } else if (text[at] === '%') {
      const name = referenceAt(text, at, input);
      frame.at += name.length + 2;
      const entity = input.parameterEntity(name);
      if (entity === undefined || !input.push(entity)) continue;
      readSubset(input);
      input.pop();
    } else if (text[at] === ']') {
      if (frame.outer === undefined) break;
      if (openSections-- === 0 || !text.startsWith(']]>', at)) input.fail('"]" closes nothing here');
      frame.at += 3;
    } else if (text.startsWith('<!--', at)) skipComment(input, frame);
    else if (text.startsWith('<![', at)) openSections += openSection(input, frame) ? 1 : 0;
    else if (text.startsWith('<?', at)) skipInstruction(input, frame);
    else if (!declareSimpleEntity(input, frame)) readDeclaration(input, frame);
  }
  if (openSections > 0) input.fail(UNCLOSED_SECTION);
}
