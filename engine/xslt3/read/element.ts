import { isQName } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { EXSLT_FUNCTIONS } from '../../core/machine/extension-names.js';
import { leafHasWords } from '../../core/values/node-text.js';
import { tokensOf } from '../../core/values/strings.js';
import { Kind } from '../../tree/kind.js';
import { originOf, placeOf } from '../../tree/location.js';
import { type Name, XML_NAMESPACE, XSLT_NAMESPACE } from '../../tree/names.js';
import type { Scope } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import { CODEPOINT_URI } from '../../xdm/collation.js';
import { standardError } from '../../xdm/errors.js';
import { QName } from '../../xdm/items.js';
import { baseUriOfNode } from '../../xdm/nodes/base-uri.js';
import type { Site } from '../../xpath3/check/context.js';
import { errorOffsets } from '../../xpath3/syntax/scanner.js';
import { BOOLEANS, STANDARD_ATTRIBUTES } from './vocabulary.js';

/** A module with those that it includes. Levels are numbered so that a level's imports are `lowest` up to its own. */
export interface Level {
  precedence: number;
  readonly lowest: number;
}

/** Settles what a new element inherits and its static expressions. False if `use-when` leaves it out. */
export type Preparation = (element: StyleElement) => boolean;

const NONE: ReadonlySet<string> = new Set();

/** An element of a stylesheet, with what it inherits. */
export class StyleElement implements Site {
  readonly name: Name;
  /** A language that embeds XSLT may add to it. */
  scope: Scope;
  readonly moduleUri: string;
  readonly baseUri: string;
  /** Those in no namespace, with the values that shadow attributes give. */
  readonly attributes = new Map<string, string>();
  version: number;
  elementNamespace: string;
  collation: string;
  /** An expanded name, or '' for the unnamed mode. */
  defaultMode: string;
  expandsText: boolean;
  /** The namespaces that literal result elements do not copy, and those of extension instructions. */
  excluded: ReadonlySet<string>;
  extensions: ReadonlySet<string>;
  private readonly preservesSpace: boolean;
  private knownChildren: readonly (StyleElement | string)[] | undefined = undefined;

  constructor(
    readonly tree: Tree,
    readonly node: number,
    readonly parent: StyleElement | undefined,
    readonly level: Level,
    private readonly prepare: Preparation,
  ) {
    this.name = tree.name(node);
    this.scope = tree.scope(node);
    for (let attribute = node + 1; attribute <= node + tree.size[node]; attribute++) {
      const { uri, local } = tree.name(attribute);
      if (uri === '') this.attributes.set(local, tree.value(attribute));
    }
    this.moduleUri = originOf(tree, node);
    const hasOwnBase = parent?.moduleUri !== this.moduleUri || this.qualified(XML_NAMESPACE, 'base') !== undefined;
    this.baseUri = hasOwnBase ? baseUriOfNode(tree, node) : (parent as StyleElement).baseUri;
    this.version = parent?.version ?? 3;
    this.elementNamespace = parent?.elementNamespace ?? '';
    this.collation = parent?.collation ?? CODEPOINT_URI;
    this.defaultMode = parent?.defaultMode ?? '';
    this.expandsText = parent?.expandsText ?? false;
    this.excluded = parent?.excluded ?? NONE;
    this.extensions = parent?.extensions ?? NONE;
    const space = this.qualified(XML_NAMESPACE, 'space');
    this.preservesSpace = space === undefined ? (parent?.preservesSpace ?? false) : space.trim() === 'preserve';
  }

  get isCompatible(): boolean {
    return this.version < 2;
  }

  get isForwards(): boolean {
    return this.version > 3;
  }

  get isXslt(): boolean {
    return this.name.uri === XSLT_NAMESPACE;
  }

  get isExsltFunction(): boolean {
    return this.name.uri === EXSLT_FUNCTIONS && this.name.local === 'function';
  }

  /** Whether this is the XSLT element of that name. */
  is(local: string): boolean {
    return this.name.local === local && this.isXslt;
  }

  lookup(prefix: string): string | undefined {
    return this.scope.lookup(prefix);
  }

  /** An attribute in a namespace. */
  qualified(uri: string, local: string): string | undefined {
    const { tree, node } = this;
    for (let attribute = node + tree.size[node]; attribute > node; attribute--) {
      const name = tree.name(attribute);
      if (name.local === local && name.uri === uri) return tree.value(attribute);
    }
    return undefined;
  }

  /** An attribute of XSLT's: in no namespace on its own elements, and in its namespace on others. Or an extension's. */
  get(name: string): string | undefined {
    const isOwn =
      this.isXslt ||
      ((this.extensions.has(this.name.uri) || this.isExsltFunction) && !STANDARD_ATTRIBUTES.includes(name));
    return isOwn ? this.attributes.get(name) : this.qualified(XSLT_NAMESPACE, name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  word(name: string): string | undefined {
    return this.get(name)?.trim();
  }

  tokens(name: string): string[] {
    return tokensOf(this.get(name) ?? '');
  }

  flag(name: string): boolean | undefined {
    const word = this.word(name);
    if (word === undefined) return undefined;
    if (!BOOLEANS.includes(word)) this.fail('XTSE0020', `${name} must be "yes" or "no", not "${word}"`, name);
    return BOOLEANS.indexOf(word) % 2 === 0;
  }

  /** Resolves a name that is written in an attribute. */
  resolve(written: string, attribute: string, unprefixed = ''): QName {
    const [, uri, local] = /^Q\{([^{}]*)\}([^:]*)$/.exec(written) ?? [];
    if (!isQName(local ?? written)) this.fail('XTSE0020', `"${written}" is not a name`, attribute);
    if (uri !== undefined) return new QName('', local, uri.trim());
    const [own, prefix] = written.split(':').reverse();
    if (prefix === undefined) return new QName('', own, unprefixed);
    return new QName(
      prefix,
      own,
      this.lookup(prefix) ?? this.fail('XTSE0280', `the prefix "${prefix}" is not declared`, attribute),
    );
  }

  qName(attribute: string): QName {
    return this.resolve(this.word(attribute) ?? '', attribute);
  }

  /** The expanded name in an attribute, or '' if it is absent. */
  expanded(attribute: string): string {
    return this.has(attribute) ? this.qName(attribute).expanded : '';
  }

  fail(code: string, message: string, attribute?: string, hint?: string): never {
    throw this.placed(standardError(code, message, hint), attribute);
  }

  /** Gives an error that has no place that of this element, or of one of its attributes. */
  placed(error: unknown, attribute?: string): unknown {
    if (!(error instanceof XsltError) || error.line !== undefined) return error;
    const within = attribute === undefined ? undefined : { attribute, offset: errorOffsets.get(error) ?? 0 };
    return Object.assign(error, placeOf(this.tree, this.node, within));
  }

  /** Reads an attribute, which is blamed for any error. */
  reading<Read>(attribute: string | undefined, read: () => Read): Read {
    try {
      return read();
    } catch (error) {
      throw this.placed(error, attribute);
    }
  }

  /** Elements and text, with white space stripped (XSLT 3.0, section 4.3). */
  get children(): readonly (StyleElement | string)[] {
    this.knownChildren ??= [...this.readChildren()];
    return this.knownChildren;
  }

  /** Each is prepared only when it is reached, so it sees the static variables before it. */
  *readChildren(): Iterable<StyleElement | string> {
    const { tree, node } = this;
    const keepsSpace =
      this.is('text') || (this.preservesSpace && !(this.isXslt && ONLY_ELEMENTS.includes(this.name.local)));
    let text = '';
    let hasWords = false;
    for (let child = node + 1 + tree.size[node]; child < tree.end[node]; child = tree.end[child]) {
      if (tree.type[child] === Kind.Text) {
        text += tree.value(child);
        hasWords ||= leafHasWords(tree, child);
      } else if (tree.kind(child) === Kind.Element) {
        const element = new StyleElement(tree, child, this, this.level, this.prepare);
        if (!this.prepare(element)) continue;
        const isFirst = element.isXslt && LEADING.includes(element.name.local);
        if (hasWords || (keepsSpace && text !== '' && !isFirst)) yield text;
        [text, hasWords] = ['', false];
        yield element;
      }
    }
    if (hasWords || (keepsSpace && text !== '')) yield text;
  }

  /** The children, all of which must be XSLT elements of these names. xsl:fallback may be among them, and is left out. */
  parts(...names: string[]): StyleElement[] {
    return this.children.flatMap((child) => {
      if (typeof child !== 'string' && child.isXslt && names.includes(child.name.local))
        return child.is('fallback') ? [] : child;
      const what = typeof child === 'string' ? `the text "${child.trim().slice(0, 40)}"` : child.name.text;
      return (typeof child === 'string' ? this : child).fail('XTSE0010', `${what} cannot stand in ${this.name.text}`);
    });
  }

  /** The leading children of one name, from `start` on. */
  leading(name: string, start = 0): StyleElement[] {
    const rest = this.children.slice(start);
    const count = rest.findIndex((child) => typeof child === 'string' || !child.is(name));
    return rest.slice(0, count < 0 ? undefined : count) as StyleElement[];
  }
}

/** White space is dropped from these, and before those, whatever xml:space says. */
const ONLY_ELEMENTS =
  `accumulator analyze-string apply-imports apply-templates attribute-set call-template character-map
  choose evaluate fork merge merge-source mode next-iteration next-match override package stylesheet transform
  use-package`.split(/\s+/);
const LEADING = ['param', 'sort', 'context-item', 'on-completion'];
