import { isCharacter, shown } from '../../engine/base/characters.js';
import { XsltError } from '../../engine/base/errors.js';
import { Kind } from '../../engine/tree/kind.js';
import { XSLT_NAMESPACE } from '../../engine/tree/names.js';
import type { Tree } from '../../engine/tree/tree.js';
import type { DocumentSource } from '../../engine/xml/document-source.js';
import type { Steps } from '../base/steps.js';
import { resolveHref, unescaped } from '../files/uris.js';
import type { Stylesheet } from '../options/host-types.js';
import type { Source } from '../options/types.js';
import type { Call } from '../sources/call.js';
import { attributeValue, childrenOf, readQuietly } from '../sources/inspect.js';
import { loadSource, type OpenedSource, openResource } from '../sources/source.js';
import { compileOpened } from './compile.js';

type Instruction = ReadonlyMap<string, string>;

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

function pseudoAttributes(text: string): Instruction {
  const matches = [...text.matchAll(PSEUDO_ATTRIBUTE)];
  return new Map(matches.map(([, name, double, single]) => [name, expandReferences(double ?? single)]));
}

/** The xml-stylesheet instructions before the root element that name an XSLT stylesheet. */
function instructionsOf(tree: Tree, root: number): Instruction[] {
  const children = childrenOf(tree, root);
  const rootElement = children.find((node) => tree.kind(node) === Kind.Element) ?? tree.count;
  return children
    .filter((node) => node < rootElement && tree.name(node).local === 'xml-stylesheet')
    .map((node) => pseudoAttributes(tree.value(node)))
    .filter((each) => {
      const [href, type] = [each.get('href'), each.get('type')];
      return href !== undefined && (type === undefined ? /\.xslt?([?#]|$)/i.test(href) : XSLT_TYPE.test(type));
    });
}

/** The first that a browser would apply on a screen; failing that, the first that is no alternative; or the first. */
function preferred(instructions: Instruction[]): Instruction | undefined {
  const standard = instructions.filter((each) => each.get('alternate') !== 'yes');
  const forScreen = standard.find((each) => /(^|,)\s*(only\s+)?(all\b|screen\b|$)/i.test(each.get('media') ?? ''));
  return forScreen ?? standard[0] ?? instructions[0];
}

/** Browsers take `id` on xsl:stylesheet for an ID even when no DTD declares it. */
function elementById(tree: Tree, root: number, id: string): number | undefined {
  const declared = tree.documentOf(root).ids?.get(id);
  if (declared !== undefined) return declared;
  for (let node = root; node < tree.end[root]; node++) {
    const isXslt = tree.kind(node) === Kind.Element && tree.name(node).uri === XSLT_NAMESPACE;
    if (isXslt && attributeValue(tree, node, 'id') === id) return node;
  }
  return undefined;
}

/** An element of a document as a document of its own (XSLT 1.0, section 2.7). Its nodes keep their places. */
function embedded(document: DocumentSource, id: string): OpenedSource {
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
  return { document: { uri: document.uri, read }, format: 'xml', resource: undefined, isInline: true };
}

function hrefIn({ document }: OpenedSource, call: Call): string {
  const { tree, root } = readQuietly(document, call);
  const instructions = instructionsOf(tree, root);
  const href = (call.habits.takesFirstStylesheet ? instructions[0] : preferred(instructions))?.get('href');
  if (href !== undefined) return href.trim();
  throw new XsltError('NO_STYLESHEET', 'no stylesheet was given, and the document names none', {
    uri: document.uri || undefined,
    hint: 'give a stylesheet, or start the document with <?xml-stylesheet type="text/xsl" href="..."?>',
  });
}

function openAssociated(href: string, { document }: OpenedSource, call: Call): OpenedSource {
  const { uri } = document;
  const [, location, id] = /^([^#]*)#?(.*)$/s.exec(href) as string[];
  if (id !== '' && (location === '' || resolveHref(location, uri) === uri)) return embedded(document, unescaped(id));
  const resource = call.loader.load({ href: location, base: uri, referrers: [uri], purpose: 'stylesheet' });
  const opened = openResource(resource, 'xml', 'stylesheet', call, !/^(file|https?):/.test(resource.uri));
  return id === '' ? opened : embedded(opened.document, unescaped(id));
}

/** Opens a document and compiles the stylesheet that it names. */
export function* compileAssociated(source: Source, call: Call): Steps<[Stylesheet, OpenedSource]> {
  call.phase = 'source';
  const opened = yield* loadSource(source, 'document', call);
  const href = yield* call.attempt(() => hrefIn(opened, call));
  call.phase = 'stylesheet';
  const main = yield* call.attempt(() => openAssociated(href, opened, call));
  return [yield* compileOpened(call, main), opened];
}
