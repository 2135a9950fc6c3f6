import { XsltError } from '../../base/errors.js';
import { limitExceeded } from '../../base/limits.js';
import { Kind } from '../../tree/kind.js';
import { expandedName, XSLT_NAMESPACE } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { xmlSource } from '../../xml/parse.js';
import { applyInherited, checkAttributes, required } from './attributes.js';
import { isBlank, type Level, StyleElement } from './element.js';
import type { CompileEnvironment } from './habits.js';
import { isInstruction } from './instructions/table.js';
import { type Problems, Tolerance } from './problems.js';

const STYLESHEET_ATTRIBUTES = ['version', 'id', 'extension-element-prefixes', 'exclude-result-prefixes'];
/** Modules that each import the next twice would otherwise be read a number of times that doubles with the depth. */
const MODULES_FOR_EACH_LEVEL = 64;

const MANY_MODULES = 4;

/** Saves copying a large stylesheet as its tree grows. Memory that is never written costs nothing. */
function reserveForMany(tree: Tree): void {
  tree.reserve(200_000);
  tree.heap.reserve(4_000_000);
}

/** Whether an element is a literal result element with instructions in it, rather than a document that embeds a stylesheet. */
function holdsInstruction({ tree, node }: StyleElement): boolean {
  for (let inner = node; inner < tree.end[node]; inner++) {
    if (tree.kind(inner) !== Kind.Element) continue;
    const { uri, local } = tree.name(inner);
    if (uri === XSLT_NAMESPACE) return inner > node && isInstruction(expandedName(uri, local));
  }
  return false;
}

export const SWAPPED_HINT = 'if this is the source, swap it with the stylesheet';

function notStylesheetHint({ name, scope }: StyleElement, mayBeSource: boolean): string {
  const wanted = `xmlns:xsl="${XSLT_NAMESPACE}"`;
  const uri = (/^(stylesheet|transform)$/.test(name.local) ? name.uri : scope.lookup('xsl')) || XSLT_NAMESPACE;
  if (/WD-xsl/i.test(uri)) {
    return `${uri} is a draft that came before XSLT: write ${wanted} and version="1.0", and rewrite what then fails`;
  }
  if (uri !== XSLT_NAMESPACE) return `"${uri}" is not XSLT's namespace: write exactly ${wanted}`;
  return `${mayBeSource ? `${SWAPPED_HINT}; ` : ''}a stylesheet starts with xsl:stylesheet, where ${wanted}`;
}

/** A level that is being read. */
interface Gathering {
  readonly level: Level;
  readonly declarations: StyleElement[];
  /** The last module that was read into it. */
  latest: StyleElement | undefined;
}

/** Follows xsl:import and xsl:include (XSLT 1.0, section 2.6). */
export class ModuleReader {
  /** Top-level elements, in order of rising import precedence. A simplified stylesheet is one of them. */
  readonly declarations: StyleElement[] = [];
  readonly sources = new Map<string, DocumentSource>();
  private readonly tops = new Map<string, number>();
  private readonly open: string[] = [];
  private levels = 0;
  private visits = 0;

  constructor(
    private readonly tree: Tree,
    private readonly environment: CompileEnvironment,
    private readonly problems: Problems,
  ) {}

  /** Reads a module as a level of its own, and returns its document element. */
  readLevel(source: DocumentSource): StyleElement {
    const gathering: Gathering = { level: { precedence: 0, lowest: this.levels }, declarations: [], latest: undefined };
    const top = this.readModule(source, gathering);
    gathering.level.precedence = this.levels++;
    for (const declaration of gathering.declarations) this.declarations.push(declaration);
    return top;
  }

  private documentElement(source: DocumentSource): number {
    const { tree } = this;
    let top = this.tops.get(source.uri);
    if (top === undefined) {
      if (this.tops.size === MANY_MODULES) reserveForMany(tree);
      top = source.read(tree, this.environment);
      const end = tree.end[top];
      while (top < end && tree.kind(top) !== Kind.Element) top++;
      if (top === end) throw new XsltError('STYLESHEET_INVALID', 'the stylesheet has no element', { uri: source.uri });
      this.tops.set(source.uri, top);
      this.sources.set(source.uri, source);
    }
    return top;
  }

  private readModule(source: DocumentSource, gathering: Gathering): StyleElement {
    const { problems } = this;
    const { habits } = this.environment;
    const top = new StyleElement(
      this.tree,
      this.documentElement(source),
      undefined,
      gathering.level,
      !habits.commentsSplitText,
    );
    if (!top.is('stylesheet') && !top.is('transform')) {
      const hasVersion = top.attribute('version', XSLT_NAMESPACE) !== undefined;
      const lacksOnlyVersion = !hasVersion && holdsInstruction(top);
      if (hasVersion || lacksOnlyVersion) gathering.declarations.push(top);
      if (!hasVersion) {
        const hint = notStylesheetHint(top, this.open.length === 0 && !lacksOnlyVersion);
        problems.tolerate(
          lacksOnlyVersion ? Tolerance.Lenient : Tolerance.None,
          top,
          `this is not a stylesheet: its document element is ${top.name.text}`,
          { hint },
        );
      }
      return top;
    }
    this.carryPrefixes(gathering, top);
    gathering.latest = top;
    applyInherited(top, problems, habits);
    checkAttributes(top, STYLESHEET_ATTRIBUTES, problems);
    if (top.attribute('version') === undefined)
      problems.tolerate(Tolerance.Any, top, `${top.name.text} needs the attribute "version"`);
    this.open.push(source.uri);
    this.readChildren(top, gathering);
    this.open.pop();
    return top;
  }

  private readChildren(top: StyleElement, gathering: Gathering): void {
    const { problems } = this;
    let importsEnded = false;
    for (const child of top.children()) {
      if (typeof child === 'string') {
        if (!isBlank(child))
          problems.tolerate(
            Tolerance.Lenient,
            top,
            `text cannot stand at the top level: "${child.trim().slice(0, 40)}"`,
          );
      } else if (child.is('import')) {
        if (importsEnded)
          problems.tolerate(Tolerance.Any, child, 'xsl:import must come before every other top-level element');
        this.follow(child, (source) => this.readLevel(source));
      } else {
        importsEnded ||= child.name.uri === XSLT_NAMESPACE;
        this.carryPrefixes(gathering, child);
        if (child.is('include')) this.follow(child, (source) => this.readModule(source, gathering));
        else gathering.declarations.push(child);
      }
    }
  }

  /** For libxslt, the prefixes that a module names hold for all that is read into its level afterwards. */
  private carryPrefixes({ latest }: Gathering, element: StyleElement): void {
    if (!this.environment.habits.rootNamesPrefixes || latest === undefined) return;
    element.excluded = latest.excluded;
    element.extensions = latest.extensions;
  }

  private follow(element: StyleElement, read: (source: DocumentSource) => void): void {
    const { problems } = this;
    const { loader, limits } = this.environment;
    checkAttributes(element, ['href'], problems);
    const href = required(element, 'href', problems);
    if (href === undefined) return;
    const tooMany = ++this.visits > limits.importDepth * MODULES_FOR_EACH_LEVEL;
    try {
      if (tooMany || this.open.length > limits.importDepth) throw limitExceeded('importDepth', limits);
      const resource = loader.load({
        href,
        base: element.baseUri,
        referrers: [element.moduleUri],
        purpose: 'stylesheet',
      });
      if (this.open.includes(resource.uri)) {
        throw new XsltError(
          'CIRCULAR_REFERENCE',
          `"${href}" imports or includes itself, directly or through other modules`,
        );
      }
      read(xmlSource(resource, 'stylesheet'));
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      problems.refuse(element, error, { attribute: 'href' });
      if (error.code === 'LIMIT_EXCEEDED') throw error;
    }
  }
}
