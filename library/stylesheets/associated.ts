import { type DocumentSource, Kind, type Tree } from '../../engine/documents.js';
import { XsltError } from '../../engine/host.js';
import { embeddedStylesheet, stylesheetHref } from '../../engine/xml/stylesheet-instruction.js';
import type { Steps } from '../base/steps.js';
import { resolveHref, unescaped } from '../files/uris.js';
import type { Stylesheet } from '../options/host-types.js';
import type { Source } from '../options/types.js';
import type { Call } from '../sources/call.js';
import { childrenOf, readQuietly } from '../sources/inspect.js';
import { loadSource, type OpenedSource, openResource } from '../sources/source.js';
import { compileOpened } from './compile.js';

/** The texts of the xml-stylesheet instructions before the root element. */
function instructionsOf(tree: Tree, root: number): string[] {
  const children = childrenOf(tree, root);
  const rootElement = children.find((node) => tree.kind(node) === Kind.Element) ?? tree.count;
  return children
    .filter((node) => node < rootElement && tree.name(node).local === 'xml-stylesheet')
    .map((node) => tree.value(node));
}

function embedded(document: DocumentSource, id: string): OpenedSource {
  return { document: embeddedStylesheet(document, id), format: 'xml', resource: undefined, isInline: true };
}

/** A new tree costs more than parsing a page does, so one whose table of names is small is used again. */
const MOST_NAME_BYTES = 64 * 1024;
let spare: Tree | undefined;

function hrefIn({ document }: OpenedSource, call: Call): string {
  const taken = spare;
  spare = undefined;
  const { tree, root } = readQuietly(document, call, taken);
  const href = stylesheetHref(instructionsOf(tree, root), call.habits);
  tree.clear();
  if (tree.names.weight < MOST_NAME_BYTES) spare = tree;
  if (href !== undefined) return href;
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
