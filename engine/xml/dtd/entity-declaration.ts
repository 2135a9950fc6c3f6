import { isNCName, shown } from '../../base/characters.js';
import { referenceAt, referencedCharacter } from './attribute-text.js';
import { Entity } from './dtd.js';
import { entityDeclaration, matchEnd } from './grammar.js';
import type { DtdInput, Frame } from './input.js';

export const REFERENCE_IN_INTERNAL_SUBSET =
  'in the internal subset, a parameter entity can be used only between declarations';

function parameterText(input: DtdInput, name: string): string {
  const entity = input.parameterEntity(name);
  if (entity?.text !== undefined && !/[%&]/.test(entity.text)) return entity.text;
  if (entity === undefined || !input.push(entity)) return '';
  const text = replacementText(input, input.frame.text.slice(input.frame.at), true);
  input.pop();
  return text;
}

/** Replaces character references and parameter entities, and leaves general entities (XML 1.0, section 4.5). */
function replacementText(input: DtdInput, literal: string, isExternal: boolean): string {
  let text = '';
  for (let from = 0; ; ) {
    const at = matchEnd(/[^%&]*/y, literal, from);
    text += literal.slice(from, at);
    if (at === literal.length) return text;
    const body = referenceAt(literal, at, input);
    if (literal[at] === '&') text += body[0] === '#' ? referencedCharacter(body, input) : `&${body};`;
    else if (isExternal) text += parameterText(input, body);
    else input.fail(REFERENCE_IN_INTERNAL_SUBSET);
    from = at + body.length + 2;
  }
}

/** Sets an entity's identifiers from their literals. */
export function identifyEntity(entity: Entity, publicLiteral: string | undefined, systemLiteral: string): void {
  entity.systemId = systemLiteral.slice(1, -1);
  entity.publicId = publicLiteral?.slice(1, -1).replace(/\s+/g, ' ').trim();
}

/** The first declaration of a name is the one that holds. */
function register({ dtd }: DtdInput, entity: Entity, isParameter: boolean): void {
  const entities = isParameter ? dtd.parameterEntities : dtd.generalEntities;
  if (!entities.has(entity.name)) entities.set(entity.name, entity);
}

/** `text` is what follows `<!ENTITY`, which stands in `frame`. */
export function declareEntity(input: DtdInput, text: string, frame: Frame): void {
  const match = entityDeclaration().exec(text);
  if (match === null)
    input.fail('an ENTITY declaration needs a name, then a quoted value or a SYSTEM or PUBLIC identifier');
  const isParameter = match[1] !== undefined;
  const name = match[2];
  if (!isNCName(name)) input.refuseName(name, `"${shown(name)}" is not a valid name for an entity`);
  const entity = new Entity(name, frame.files, frame.outer === undefined);
  if (match[3] !== undefined) entity.text = replacementText(input, match[3].slice(1, -1), frame.isExternal);
  else identifyEntity(entity, match[4], match[5]);
  entity.isUnparsed = match[6] !== undefined;
  if (isParameter && entity.isUnparsed) input.fail('a parameter entity cannot have NDATA');
  register(input, entity, isParameter);
}

/** An internal entity with a name in ASCII. It captures `%`, the name and the value, or its one hexadecimal reference. */
const SIMPLE_ENTITY = /<!ENTITY[ \t\n]+(%[ \t\n]+)?([A-Za-z_][-\w.]*)[ \t\n]+"(?:&(#x[\dA-F]+);|([^"]*))"[ \t\n]*>/y;

/** Reads the commonest kind of declaration in one step, if that is what comes next in the frame. */
export function declareSimpleEntity(input: DtdInput, frame: Frame): boolean {
  SIMPLE_ENTITY.lastIndex = frame.at;
  const match = SIMPLE_ENTITY.exec(frame.text);
  if (match === null) return false;
  frame.at = SIMPLE_ENTITY.lastIndex;
  const entity = new Entity(match[2], frame.files, frame.outer === undefined);
  entity.text =
    match[3] === undefined ? replacementText(input, match[4], frame.isExternal) : referencedCharacter(match[3], input);
  register(input, entity, match[1] !== undefined);
  return true;
}
