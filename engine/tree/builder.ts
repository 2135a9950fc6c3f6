import { limitExceeded } from '../base/limits.js';
import { Kind, TypeBits, ValueFlag } from './kind.js';
import { type Name, XML_NAMESPACE } from './names.js';
import { Scope } from './scope.js';
import type { DocumentInfo, Tree } from './tree.js';

/** Says whether white-space-only text is dropped from elements of this name (xsl:strip-space). */
export type StripRule = (element: Name, hasElementContent?: boolean) => boolean;

const WHITE_SPACE = /^[ \t\r\n]*$/;
/** Up to this many attributes of an element are searched one by one. */
export const FEW_ATTRIBUTES = 32;

/**
 * Appends one document to a tree, from calls in document order. Nothing else may add to the tree before `finish`.
 * It joins adjacent text, strips white space, replaces a repeated attribute and declares the prefixes that names use.
 */
export class TreeBuilder {
  readonly document: DocumentInfo;
  private current: number;
  private pendingText = '';
  private pendingFlags = 0;
  /** For each open element, whether xml:space="preserve" is in force. */
  private readonly preserving: boolean[] = [false];
  /** By type, the last attribute to be added after the first few of its element. */
  private laterAttributes: Map<number, number> | undefined = undefined;

  constructor(
    readonly tree: Tree,
    uri: string,
    private readonly strip?: StripRule,
  ) {
    this.document = tree.addDocument(uri);
    this.current = this.document.root;
  }

  /** Whether an element is open and has no content yet. */
  get inStartTag(): boolean {
    const { tree, current } = this;
    return current !== this.document.root && this.pendingText === '' && tree.count === current + 1 + tree.size[current];
  }

  /** `offset` is the place of the start tag in the heap, if it has one. */
  startElement(name: Name, offset = -1): number {
    const { tree, preserving } = this;
    this.flushText();
    if (preserving.length > tree.limits.elementDepth) throw limitExceeded('elementDepth', tree.limits);
    preserving.push(preserving[preserving.length - 1]);
    this.current = tree.add(name.type, name.label, this.current, offset, 0, tree.extra[this.current]);
    if (name.prefix === '' && name.uri === '') this.bind('', '');
    return this.current;
  }

  /** Declares a namespace on the open element, unless the element's own name needs the prefix for another. */
  namespace(prefix: string, uri: string): void {
    const own = this.tree.name(this.current);
    if (own.prefix !== prefix || own.uri === uri)
      this.bind(prefix, uri, uri === '' && !this.tree.scope(this.current).declaresDefault);
  }

  /** Only while `inStartTag`. */
  attribute(name: Name, value: string): void {
    const { tree, current } = this;
    const { type, label } = name.uri === '' ? name : this.withBoundPrefix(name);
    if (name.uri === XML_NAMESPACE) {
      if (name.local === 'space') this.preserving[this.preserving.length - 1] = value === 'preserve';
      if (name.local === 'id') this.identify(value.trim());
    }
    const start = ~(tree.strings.push(value) - 1);
    const earlier = this.findAttribute(type);
    if (earlier > current) {
      tree.start[earlier] = start;
      return;
    }
    if (++tree.size[current] > tree.limits.attributes) throw limitExceeded('attributes', tree.limits);
    const attribute = tree.add(type, label, current, start, 0, 0);
    if (attribute - current <= FEW_ATTRIBUTES) return;
    this.laterAttributes ??= new Map();
    this.laterAttributes.set(type, attribute);
  }

  /** Gives the open element an ID, for id(). */
  identify(id: string): void {
    this.document.ids ??= new Map();
    if (!this.document.ids.has(id)) this.document.ids.set(id, this.current);
  }

  endElement(): void {
    this.flushText();
    this.tree.end[this.current] = this.tree.count;
    this.current = this.tree.parent[this.current];
    this.preserving.pop();
  }

  /** Joined text keeps a flag (`ValueFlag.Raw`, `ValueFlag.Cdata`) only when all its parts have it. */
  text(value: string, flags = 0): void {
    if (value === '') return;
    this.pendingFlags = (this.pendingText === '' ? ValueFlag.Raw | ValueFlag.Cdata : this.pendingFlags) & flags;
    this.pendingText += value;
  }

  comment(value: string): void {
    this.flushText();
    this.leaf(Kind.Comment, 0, value, 0);
  }

  instruction(target: string, value: string): void {
    this.flushText();
    const name = this.tree.names.name(Kind.Instruction, '', target, '');
    this.leaf(name.type, name.label, value, 0);
  }

  /**
   * Fills the element that has just been started with all that another one holds, sharing its text. False, and nothing
   * is done, if that would take any change to namespaces or white space.
   */
  copyContent(source: number): boolean {
    const { tree, current } = this;
    const last = tree.end[source];
    this.bindOwnPrefix();
    if (this.strip || tree.scope(source).lookup('') !== tree.scope(current).lookup('')) return false;
    for (let node = source + 1; node < last; node++) {
      if (tree.kind(node) === Kind.Element && tree.extra[node] !== tree.extra[source]) return false;
    }
    const shift = current - source;
    if (last + shift > tree.limits.nodes) throw limitExceeded('nodes', tree.limits);
    tree.reserve(last - source);
    const { type, label, parent, end, size, start, extra } = tree;
    for (let node = source + 1, copy = current + 1; node < last; node++, copy++) {
      const isElement = (type[node] & TypeBits.KindMask) === Kind.Element;
      type[copy] = type[node];
      label[copy] = label[node];
      parent[copy] = parent[node] + shift;
      end[copy] = end[node] + shift;
      size[copy] = size[node];
      start[copy] = isElement ? -1 : start[node];
      extra[copy] = isElement ? extra[current] : extra[node] & ~ValueFlag.Cdata;
    }
    size[current] = size[source];
    tree.count = last + shift;
    return true;
  }

  /** Returns the root. */
  finish(): number {
    this.flushText();
    this.tree.end[this.document.root] = this.tree.count;
    return this.document.root;
  }

  /** The open element's attribute of this type. If it has none, a number that is below its own. */
  private findAttribute(type: number): number {
    const { tree, current } = this;
    const end = Math.min(tree.count, current + 1 + FEW_ATTRIBUTES);
    for (let attribute = current + 1; attribute < end; attribute++) if (tree.type[attribute] === type) return attribute;
    return this.laterAttributes?.get(type) ?? 0;
  }

  private bind(prefix: string, uri: string, always = false): void {
    const { tree, current } = this;
    const scope = tree.scope(current);
    if (always || scope.lookup(prefix) !== uri)
      tree.extra[current] = tree.scopes.push(new Scope(scope, prefix, uri)) - 1;
  }

  /** The attribute's name, under another prefix if its own is missing or stands for another namespace. */
  private withBoundPrefix(name: Name): Name {
    this.bindOwnPrefix();
    const scope = this.tree.scope(this.current);
    let prefix = name.uri === XML_NAMESPACE ? 'xml' : name.prefix;
    for (let serial = 1; prefix === '' || (scope.lookup(prefix) ?? name.uri) !== name.uri; serial++) {
      prefix = `ns${serial}`;
    }
    this.bind(prefix, name.uri);
    return prefix === name.prefix ? name : this.tree.names.name(Kind.Attribute, prefix, name.local, name.uri);
  }

  /** Left until the start tag is complete, so that declarations keep the order in which they were given. */
  private bindOwnPrefix(): void {
    const { prefix, uri } = this.tree.name(this.current);
    if (uri !== '') this.bind(prefix, uri);
  }

  private flushText(): void {
    this.bindOwnPrefix();
    const text = this.pendingText;
    if (text === '') return;
    this.pendingText = '';
    const strippable = this.strip !== undefined && this.current !== this.document.root && !this.preserving.at(-1);
    if (strippable && WHITE_SPACE.test(text) && this.strip(this.tree.name(this.current))) return;
    this.leaf(Kind.Text, 0, text, this.pendingFlags);
  }

  private leaf(type: number, label: number, value: string, flags: number): void {
    this.tree.add(type, label, this.current, ~(this.tree.strings.push(value) - 1), 0, flags);
  }
}
