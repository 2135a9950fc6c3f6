import type { Environment } from '../../base/environment.js';
import { XsltError } from '../../base/errors.js';
import { suggestion } from '../../base/likeness.js';
import { limitExceeded } from '../../base/limits.js';
import type { RuntimeHabits } from '../../core/machine/habits.js';
import { Kind } from '../../tree/kind.js';
import { XML_NAMESPACE, XSLT_NAMESPACE } from '../../tree/names.js';
import { Tree } from '../../tree/tree.js';
import { withStandardCode } from '../../xdm/errors.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { xmlSource } from '../../xml/parse.js';
import { type Level, type Preparation, StyleElement } from './element.js';
import { prepare, refuseSchemaAwareness, type StaticEvaluator, validate } from './prepare.js';
import { VOCABULARY } from './vocabulary.js';

/** Modules that each import the next twice would otherwise be read a number of times that doubles with the depth. */
const MODULES_FOR_EACH_LEVEL = 64;

/** The documents of a stylesheet, each parsed once. */
export class ModuleDocuments {
  readonly tree: Tree;
  readonly sources = new Map<string, DocumentSource>();
  /** How many levels and how many modules have been read. */
  levels = 0;
  visits = 0;
  private readonly roots = new Map<string | DocumentSource, number>();

  constructor(readonly environment: Environment<RuntimeHabits>) {
    this.tree = new Tree(undefined, environment.limits);
  }

  /** The document element, or the element with this ID. */
  elementOf(source: DocumentSource, id = ''): number {
    const { tree } = this;
    const root = this.roots.get(source.uri || source) ?? source.read(tree, this.environment);
    this.roots.set(source.uri || source, root);
    if (!this.sources.has(source.uri)) this.sources.set(source.uri, source);
    for (let node = root + 1; node < tree.end[root]; node++) {
      if (id === '' ? tree.kind(node) === Kind.Element : isId(tree, node, id))
        return id === '' ? node : tree.parent[node];
    }
    const message = id === '' ? 'the stylesheet has no element' : `no element has the ID "${id}"`;
    throw new XsltError('STYLESHEET_INVALID', message, { uri: source.uri, standardCode: 'XTSE0165' });
  }
}

function isId(tree: Tree, node: number, id: string): boolean {
  const { uri, local } = tree.name(node);
  return (
    tree.kind(node) === Kind.Attribute &&
    local === 'id' &&
    (uri === '' || uri === XML_NAMESPACE) &&
    tree.value(node) === id
  );
}

export interface Statics extends StaticEvaluator {
  /** Is shown each static variable and parameter, in the order of the stylesheet's text. */
  declare(element: StyleElement): void;
}

/** Reads a document of another language, and gives the declarations that it holds. */
export type EmbeddedReader = (
  documents: ModuleDocuments,
  prepare: Preparation,
  level: Level,
) => { readonly top: StyleElement; readonly declarations: readonly StyleElement[] };

const isOutermost = (element: StyleElement): boolean =>
  element.is('stylesheet') || element.is('transform') || element.is('package');

/** Follows xsl:import and xsl:include through one package (XSLT 3.0, section 3.11). */
export class ModuleReader {
  /** Top-level elements, in order of rising import precedence. A simplified stylesheet is one of them. */
  readonly declarations: StyleElement[] = [];
  readonly outermost: StyleElement[] = [];
  /** The modules that are being read, each with whether it was imported. */
  private readonly open: [uri: string, isImported: boolean][] = [];

  constructor(
    private readonly documents: ModuleDocuments,
    private readonly statics: Statics,
  ) {}

  /** Reads a module as a level of its own, and returns its outermost element. */
  readLevel(source: DocumentSource, id = '', embedded?: EmbeddedReader): StyleElement {
    const level: Level = { precedence: Number.POSITIVE_INFINITY, lowest: this.documents.levels };
    const own: StyleElement[] = [];
    const host = embedded?.(this.documents, (each) => prepare(each, this.statics), level);
    for (const element of host?.declarations ?? []) {
      if (element.isXslt) this.readDeclaration(element, own);
      else own.push(element);
    }
    const top = host?.top ?? this.readModule(source, id, level, own, true);
    level.precedence = this.documents.levels++;
    for (const declaration of own) this.declarations.push(declaration);
    return top;
  }

  private readModule(
    source: DocumentSource,
    id: string,
    level: Level,
    into: StyleElement[],
    isImported: boolean,
  ): StyleElement {
    const { documents, statics } = this;
    const top = new StyleElement(documents.tree, documents.elementOf(source, id), undefined, level, (each) =>
      prepare(each, statics),
    );
    if (!prepare(top, statics)) return top;
    if (!isOutermost(top)) {
      if (top.isXslt || !top.has('version')) this.refuse(top);
      into.push(top);
      return top;
    }
    if (top.is('package') && this.open.length > 0)
      top.fail('XTSE0165', 'a package cannot be imported or included', undefined, 'use xsl:use-package');
    if (!top.has('version')) top.fail('XTSE0010', `${top.name.text} needs the attribute "version"`);
    validate(top);
    this.outermost.push(top);
    this.open.push([`${source.uri}#${id}`, isImported]);
    for (const child of top.readChildren()) {
      if (typeof child === 'string')
        top.fail('XTSE0120', `text cannot stand at the top level: "${child.trim().slice(0, 40)}"`);
      else this.readDeclaration(child, into);
    }
    this.open.pop();
    return top;
  }

  private refuse(top: StyleElement): never {
    const isMain = this.open.length === 0;
    const hint = `${isMain ? 'if this is the source, swap it with the stylesheet; ' : ''}a stylesheet starts with xsl:stylesheet, where xmlns:xsl="${XSLT_NAMESPACE}"`;
    const code = top.isXslt
      ? 'XTSE0010'
      : isMain || top.scope.bindings.some(([, uri]) => uri === XSLT_NAMESPACE)
        ? 'XTSE0150'
        : 'XTSE0165';
    top.fail(code, `this is not a stylesheet: its document element is ${top.name.text}`, undefined, hint);
  }

  private readDeclaration(element: StyleElement, into: StyleElement[]): void {
    const { uri, local, text } = element.name;
    if (uri === '') element.fail('XTSE0130', `${text} cannot stand at the top level, since it has no namespace`);
    if (!element.isXslt) {
      if (element.isExsltFunction || element.extensions.has(uri) || element.parent?.extensions.has(uri))
        into.push(element);
      return;
    }
    if (!VOCABULARY.get(local)?.isDeclaration) {
      if (element.isForwards) return;
      element.fail(
        'XTSE0010',
        `${text} cannot stand at the top level`,
        undefined,
        VOCABULARY.has(local) ? undefined : suggestion(local, VOCABULARY.keys(), 'xsl:'),
      );
    }
    validate(element);
    if (local === 'import-schema') refuseSchemaAwareness(element, 'xsl:import-schema', 'XTSE1650');
    if (local === 'import' || local === 'include') this.follow(element, into);
    else into.push(element);
    if (local === 'use-package' && this.open.slice(1).some(([, isImported]) => isImported)) {
      element.fail('XTSE3008', 'xsl:use-package cannot stand in an imported module');
    }
    if ((local === 'variable' || local === 'param') && element.flag('static')) this.statics.declare(element);
  }

  private follow(element: StyleElement, into: StyleElement[]): void {
    const { documents, open } = this;
    const { loader, limits } = documents.environment;
    const [href, id = ''] = (element.word('href') as string).split('#');
    const isImport = element.is('import');
    const source = element.reading('href', () => {
      if (++documents.visits > limits.importDepth * MODULES_FOR_EACH_LEVEL || open.length > limits.importDepth)
        throw limitExceeded('importDepth', limits);
      try {
        const found = xmlSource(
          loader.load({ href, base: element.baseUri, referrers: [element.moduleUri], purpose: 'stylesheet' }),
          'stylesheet',
        );
        documents.elementOf(found, id);
        return found;
      } catch (error) {
        throw withStandardCode(error, 'XTSE0165');
      }
    });
    const earlier = open.findIndex(([uri]) => uri === `${source.uri}#${id}`);
    if (earlier >= 0) {
      const code = isImport || open.slice(earlier + 1).some(([, isImported]) => isImported) ? 'XTSE0210' : 'XTSE0180';
      element.fail(code, `"${href}" imports or includes itself, directly or through other modules`, 'href');
    }
    if (isImport) this.readLevel(source, id);
    else this.readModule(source, id, element.level, into, false);
  }
}
