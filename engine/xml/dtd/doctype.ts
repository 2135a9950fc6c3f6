import { findText } from '#platform';
import { Byte, hasAt } from '../../base/bytes.js';
import { publicIdKey } from '../../tree/tree.js';
import { ExpansionBudget } from '../budget.js';
import type { Scanner } from '../scanner.js';
import type { SourceText } from '../source-text.js';
import { Dtd, Entity, type ExternalSubset } from './dtd.js';
import { identifyEntity } from './entity-declaration.js';
import { externalSubset } from './external-subset.js';
import { doctypeHead, skipBlanks } from './grammar.js';
import { DtdInput, type Frame, textOf } from './input.js';
import { readSubset } from './subset.js';

/** How much of a DOCTYPE that never ends is searched for the fault. */
const SEARCHED_BYTES = 1 << 24;

/** Each of a book's many included files may name a large DTD, so a DTD counts for little against the whole. */
const SHARE_OF_EACH_DTD = 1 / 128;

const NO_NAME = 'expected a space and the name of the root element after <!DOCTYPE';

/** The offset after the DOCTYPE that starts at `start`, judged by its quotes and brackets alone; or -1. */
export function findDoctypeEnd(bytes: Uint8Array, start: number): number {
  let inSubset = false;
  for (let at = start + 2; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === Byte.Greater && !inSubset && bytes[at + 1] !== Byte.OpenBracket) return at + 1;
    if (byte === Byte.OpenBracket || byte === Byte.CloseBracket) inSubset = byte === Byte.OpenBracket;
    else if (byte === Byte.Quote || byte === Byte.Apostrophe) at = bytes.indexOf(byte, at + 1);
    else if (byte !== Byte.Less) continue;
    else if (hasAt(bytes, at, '<!--')) at = findText(bytes, '-->', at + 4);
    else if (hasAt(bytes, at, '<?')) at = findText(bytes, '?>', at + 2);
    if (at < 0) break;
  }
  return -1;
}

function listUnparsedEntities(dtd: Dtd, external: readonly Entity[] = []): void {
  const inForce = [...dtd.generalEntities.values(), ...external.filter(({ name }) => !dtd.generalEntities.has(name))];
  for (const { isUnparsed, name, systemId, publicId, declaredIn } of inForce) {
    if (!isUnparsed) continue;
    const base = declaredIn[declaredIn.length - 1] || undefined;
    dtd.unparsedEntities ??= new Map();
    dtd.unparsedEntities.set(name, URL.canParse(systemId, base) ? new URL(systemId, base).href : systemId);
    if (publicId) dtd.unparsedEntities.set(publicIdKey(name), publicId);
  }
}

/** Reads the declaration in the input's first frame, and the subsets. Returns the external one. */
function readSubsets(input: DtdInput): ExternalSubset | undefined {
  const { frame, dtd } = input;
  const { text, at: start } = frame;
  const pattern = doctypeHead();
  pattern.lastIndex = start;
  const head = pattern.exec(text);
  if (head === null) input.fail(NO_NAME);
  frame.at = pattern.lastIndex;
  if (!/^<!DOCTYPE\s/.test(head[0])) input.recover('punctuation', NO_NAME);
  if (text.startsWith('>[', frame.at)) {
    input.recover('punctuation', 'the ">" of the DOCTYPE belongs after its "[...]"');
    frame.at++;
  }
  dtd.mayBeIncomplete = head[2] !== undefined;
  if (text[frame.at] === '[') {
    frame.at++;
    readSubset(input);
    frame.at = skipBlanks(text, Math.min(frame.at + 1, text.length));
  }
  frame.mark = frame.at;
  if (frame.at === text.length) input.fail('the document ends inside the DOCTYPE');
  if (text[frame.at] !== '>' || frame.at !== text.length - 1) {
    input.fail(
      'the DOCTYPE is not well-formed',
      'its form is <!DOCTYPE name PUBLIC "id" "file.dtd" [...]>, or SYSTEM "file.dtd"',
    );
  }
  frame.mark = start;
  if (head[2] === undefined || dtd.environment.parse.skipExternalDtd) return undefined;
  const subset = new Entity('', frame.files, true);
  identifyEntity(subset, head[1], head[2]);
  const file = dtd.fileOf(subset, 'dtd', input);
  return file && externalSubset(input, file);
}

/** Equal for documents whose DOCTYPEs must declare the same. */
function sharingKey({ uri, declaration }: SourceText, doctype: string): string {
  const folder = uri.replace(/[^/?]*(\?.*)?$/s, '');
  const declarations = doctype.replace(/^<!DOCTYPE[ \t\n]+[A-Za-z_][-\w.:]*/, '');
  return `${declaration.version} ${declaration.standalone} ${folder} ${declarations}`;
}

/** Reads the DOCTYPE at `opening`, gives the scanner its DTD, and returns the offset after it. */
export function readDoctype(scanner: Scanner, opening: number): number {
  const { file, fileOffset } = scanner.input;
  const start = opening - fileOffset;
  const end = findDoctypeEnd(file.bytes, start);
  const text = textOf(file, 0, end < 0 ? start + SEARCHED_BYTES : end);
  const at = textOf(file, 0, start).length;
  const files = [...(scanner.options.referrers ?? []), file.uri];
  const frame: Frame = {
    outer: undefined,
    entity: undefined,
    text,
    at,
    mark: at,
    isFile: true,
    files,
    isExternal: false,
  };
  const { environment, budget, dtds } = scanner.options;
  const key = dtds === undefined ? '' : sharingKey(file, text.slice(at));
  let dtd = dtds?.get(key);
  scanner.reached = opening;
  if (dtd === undefined) {
    const own = dtds && new ExpansionBudget(environment.limits, file.bytes.length, budget, SHARE_OF_EACH_DTD);
    dtd = new Dtd(file.declaration, environment, own ?? budget);
    dtd.referrers = files;
    const external = readSubsets(new DtdInput(dtd, frame));
    if (end < 0) scanner.fail('the DOCTYPE is never closed', opening);
    if (external !== undefined) dtd.addExternal(external);
    listUnparsedEntities(dtd, external?.unparsed);
    dtds?.set(key, dtd);
  }
  scanner.useDtd(dtd);
  return fileOffset + end;
}
