import { Byte, hasAt, skipSpace } from '../base/bytes.js';
import { forbiddenCharacter } from '../base/characters.js';
import type { Tree } from '../tree/tree.js';
import { readContent } from './content.js';
import { readDoctype } from './dtd/doctype.js';
import { readComment, readInstruction } from './markup.js';
import { placed } from './place.js';
import { type ReadOptions, Scanner } from './scanner.js';
import type { SourceText } from './source-text.js';
import { readStartTag } from './tags.js';

/** Reads the white space, comments and processing instructions that may stand outside the root element. */
function readMiscellany(scanner: Scanner, from: number): number {
  const { bytes } = scanner;
  for (let at = skipSpace(bytes, from); ; at = skipSpace(bytes, at)) {
    if (bytes[at] !== Byte.Less) return at;
    if (bytes[at + 1] === Byte.Question) at = readInstruction(scanner, at);
    else if (hasAt(bytes, at, '<!--')) at = readComment(scanner, at);
    else return at;
  }
}

function failBeforeRoot(scanner: Scanner, at: number): never {
  const { bytes, input } = scanner;
  if (at === input.end)
    scanner.fail(`the document ${at === input.fileOffset ? 'is empty' : 'has no root element'}`, at);
  if (hasAt(bytes, at, '<!DOCTYPE')) scanner.fail('a document can have only one DOCTYPE', at);
  if (scanner.slice(at, at + 9).toUpperCase() === '<!DOCTYPE') {
    scanner.fail('in XML, DOCTYPE is written in capitals', at, 'if this is HTML, read it as HTML (--html)');
  }
  if (bytes[at] === Byte.Less) scanner.fail('before the root element, "<!" must start "<!--" or "<!DOCTYPE"', at);
  if (bytes[at] === 0x1f || hasAt(bytes, at, 'PK\x03\x04'))
    scanner.fail('the file is compressed, not XML', at, 'unpack it first');
  const isJson = bytes[at] === 0x7b || bytes[at] === Byte.OpenBracket;
  scanner.expected('"<" to start the root element', at, isJson ? 'if this is JSON, read it as JSON' : undefined);
}

function failAfterRoot(scanner: Scanner, at: number): never {
  const { bytes } = scanner;
  if (bytes[at] !== Byte.Less || bytes[at + 1] === Byte.Bang)
    scanner.expected('nothing more after the root element', at);
  if (bytes[at + 1] === Byte.Slash) scanner.fail(`the end tag </${scanner.nameAt(at + 2)}> has no start tag`, at);
  scanner.fail(`<${scanner.nameAt(at + 1)}> is a second root element`, at, 'wrap the elements in a single one');
}

/** Returns the offset of the root element. */
export function readProlog(scanner: Scanner): number {
  const { bytes, input } = scanner;
  let at = readMiscellany(scanner, input.fileOffset + input.file.declaration.end);
  if (hasAt(bytes, at, '<!DOCTYPE')) at = readMiscellany(scanner, readDoctype(scanner, at));
  if (bytes[at] !== Byte.Less || bytes[at + 1] === Byte.Bang) failBeforeRoot(scanner, at);
  return at;
}

export function readElement(scanner: Scanner, opening: number): number {
  const at = readStartTag(scanner, opening);
  return scanner.depth > 0 ? readContent(scanner, at) : at;
}

export function readEpilog(scanner: Scanner, from: number): void {
  const at = readMiscellany(scanner, from);
  if (at >= scanner.input.end) return;
  if (scanner.bytes[at] !== 0) failAfterRoot(scanner, at);
  scanner.recover('punctuation', forbiddenCharacter(0), at);
}

function readAll(scanner: Scanner): void {
  readEpilog(scanner, readElement(scanner, readProlog(scanner)));
}

/** Removes the document at `root` and all later ones. */
export function dropDocuments(tree: Tree, root: number): void {
  tree.count = root;
  tree.end[root] = root;
  while (tree.documents.length > 0 && tree.documents[tree.documents.length - 1].root >= root) tree.documents.pop();
}

/** Appends one document to the tree, and returns its root. */
export function readDocument(tree: Tree, file: SourceText, options: ReadOptions, read = readAll): number {
  const scanner = new Scanner(tree, file, options);
  const { root } = scanner.document;
  try {
    read(scanner);
  } catch (error) {
    const thrown = placed(error, scanner);
    // A caller may recover and go on using the tree.
    dropDocuments(tree, root);
    throw thrown;
  }
  tree.end[root] = tree.count;
  return root;
}
