import { baseUriOf, type DocumentSource, placeOf, XSLT_NAMESPACE } from '../../../engine/documents.js';
import { limitExceeded, XsltError } from '../../../engine/host.js';
import type { RunEnvironment } from '../../../engine/run.js';
import { topLevel } from '../foreign/declarations.js';
import { attributeOf, elementsIn, loadDocument, type ParsedDocument, readDocument } from '../foreign/documents.js';

export interface Module extends ParsedDocument {
  /** For each xsl:import and xsl:include, the index of its module in `Modules.all`. */
  readonly links: Map<number, number>;
}

export interface Modules {
  readonly main: Module;
  /** The main one first, then roughly by falling precedence. */
  readonly all: readonly Module[];
}

function checkRoot({ tree, root }: ParsedDocument): void {
  const [element] = elementsIn(tree, root);
  if (
    tree.name(element).uri === XSLT_NAMESPACE ||
    tree.scope(element).bindings.some(([, uri]) => uri === XSLT_NAMESPACE)
  )
    return;
  throw new XsltError('STYLESHEET_INVALID', 'the document is not an XSLT stylesheet', placeOf(tree, element));
}

/** Reads every module now: the package would fetch each in every run, and resolves no relative href. */
export function readModules(source: DocumentSource, environment: RunEnvironment): Modules {
  const all: Module[] = [];
  function add(document: ParsedDocument, ancestors: readonly string[]): number {
    const { tree, uri } = document;
    checkRoot(document);
    const module: Module = { ...document, links: new Map() };
    const index = all.push(module) - 1;
    for (const element of topLevel(document, 'import', 'include').reverse()) {
      const href = attributeOf(tree, element, 'href');
      try {
        if (href === undefined) throw new XsltError('STYLESHEET_INVALID', `${tree.name(element).text} needs an href`);
        if (ancestors.length >= environment.limits.importDepth) throw limitExceeded('importDepth', environment.limits);
        const base = baseUriOf(tree, element);
        const other = loadDocument({ href, base, referrers: [uri], purpose: 'stylesheet' }, environment);
        if ([...ancestors, uri].includes(other.uri))
          throw new XsltError('CIRCULAR_REFERENCE', `${href} includes itself`);
        const known = all.findIndex((each) => each.uri === other.uri);
        module.links.set(element, known < 0 ? add(other, [...ancestors, uri]) : known);
      } catch (error) {
        throw error instanceof XsltError && error.line === undefined
          ? Object.assign(error, placeOf(tree, element))
          : error;
      }
    }
    return index;
  }
  add(readDocument(source, environment), []);
  return { main: all[0], all };
}
