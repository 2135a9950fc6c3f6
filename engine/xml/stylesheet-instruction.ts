/** The xml-stylesheet instruction, by which a document names its stylesheet. */
import { isCharacter, shown } from '../base/characters.js';
import { XsltError } from '../base/errors.js';
import { Kind } from '../tree/kind.js';
import { XSLT_NAMESPACE } from '../tree/names.js';
import type { Tree } from '../tree/tree.js';
import type { DocumentSource } from './document-source.js';

/** Its pseudo-attributes. */
export type Instruction = ReadonlyMap<string, string>;

export interface InstructionHabits {
  /** Another choice among a document's instructions. Where it makes none, the usual rules do. */
  chooseInstruction?(instructions: Instruction[]): Instruction | undefined;
}

const XSLT_TYPE = /^\s*(text\/(xslt?|xml)|application\/(xslt\+)?xml)\s*(;|$)/i;
const PSEUDO_ATTRIBUTE = /\s*([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy;
const REFERENCE = /&(?:#(x[0-9a-fA-F]+|\d+)|(lt|gt|amp|quot|apos));/g;
const PREDEFINED: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

function expandReferences(value: string): string {
  return value.replace(REFERENCE, (whole, digits: string | undefined, name: string) => {
    if (digits === undefined) return PREDEFINED[name];
    const code = Number(`0${digits}`);
    return isCharacter(code) ? String.fromCodePoint(code) : whole;
  });
}

export function pseudoAttributes(text: string): Instruction {
  const matches = [...text.matchAll(PSEUDO_ATTRIBUTE)];
  return new Map(matches.map(([, name, double, single]) => [name, expandReferences(double ?? single)]));
}

export function namesXslt(instruction: Instruction): boolean {
  const type = instruction.get('type');
  return type === undefined ? /\.xslt?([?#]|$)/i.test(instruction.get('href') ?? '') : XSLT_TYPE.test(type);
}

/** The first that a browser would apply on a screen; failing that, the first that is no alternative; or the first. */
function preferred(instructions: Instruction[]): Instruction | undefined {
  const standard = instructions.filter((each) => each.get('alternate') !== 'yes');
  const forScreen = standard.find((each) => /(^|,)\s*(only\s+)?(all\b|screen\b|$)/i.test(each.get('media') ?? ''));
  return forScreen ?? standard[0] ?? instructions[0];
}

/** The address of the XSLT stylesheet, from the texts of the instructions that stand before the root element. */
export function stylesheetHref(texts: readonly string[], habits: InstructionHabits): string | undefined {
  const instructions = texts.map(pseudoAttributes).filter((each) => each.has('href'));
  const chosen = habits.chooseInstruction?.(instructions) ?? preferred(instructions.filter(namesXslt));
  return chosen?.get('href')?.trim();
}

/** Browsers take `id` on xsl:stylesheet for an ID even when no DTD declares it. */
function elementById(tree: Tree, root: number, id: string): number | undefined {
  const declared = tree.documentOf(root).ids?.get(id);
  if (declared !== undefined) return declared;
  const idType = tree.names.type(Kind.Attribute, 'id', '');
  for (let node = root; node < tree.end[root]; node++) {
    if (tree.type[node] !== idType || tree.name(tree.parent[node]).uri !== XSLT_NAMESPACE) continue;
    if (tree.value(node) === id) return tree.parent[node];
  }
  return undefined;
}

/** An element of a document as a document of its own (XSLT 1.0, section 2.7). Its nodes keep their places. */
export function embeddedStylesheet(document: DocumentSource, id: string): DocumentSource {
  const read: DocumentSource['read'] = (tree, environment, strip) => {
    const element = elementById(tree, document.read(tree, environment, strip), id);
    if (element === undefined) {
      const message = `xml-stylesheet names #${shown(id)}, but no element has that ID`;
      throw new XsltError('NOT_FOUND', message, { uri: document.uri || undefined });
    }
    const { root } = tree.addDocument(document.uri);
    const shift = root + 1 - element;
    for (let node = element, end = tree.end[element]; node < end; node++) {
      const parent = node === element ? root : tree.parent[node] + shift;
      const copy = tree.add(
        tree.type[node],
        tree.label[node],
        parent,
        tree.start[node],
        tree.size[node],
        tree.extra[node],
      );
      tree.end[copy] = tree.end[node] + shift;
    }
    tree.end[root] = tree.count;
    return root;
  };
  return { uri: document.uri, read };
}
