import { limitExceeded } from '../../base/limits.js';
import type { Machine } from '../../core/machine/machine.js';
import type { LiteralTag, LiteralText, Output } from '../../output/output.js';
import { Kind, TypeBits, ValueFlag } from '../../tree/kind.js';
import { type Name, XML_NAMESPACE } from '../../tree/names.js';
import { type Binding, Scope } from '../../tree/scope.js';
import type { DocumentInfo, Tree } from '../../tree/tree.js';
import { raise } from '../errors.js';

/** The cells of a node that is being built. They mean what the tree's do, but count in cells. */
enum Cell {
  Type,
  Label,
  Parent,
  End,
  Size,
  /** A place in the heap, or -1 for a value that is a string. */
  Start,
  Extra,
  Width = 8,
}

const WIDTH_SHIFT = 3;
const NO_NODE = -1;
/** In an element's `Extra`: its children do not inherit its namespaces. */
const KEEPS_NAMESPACES = 1;

/**
 * Makes the trees of one run that are not read from a file. A tree must be appended whole, but its content may need
 * other trees first. So each is built here, on top of the unfinished ones, and moved when it is complete.
 */
export class Builder implements Output {
  private cells = new Int32Array(64 * Cell.Width);
  /** By node: an element's scope, or a leaf's string. */
  private readonly values: (Scope | string)[] = [];
  /** How many trees have been made. A run within another goes on counting. */
  serials = 0;
  private top = 0;
  /** The open element or document. */
  private current = NO_NODE;
  /** For each unfinished tree, its root and the node that was open when it began. */
  private readonly unfinished: number[] = [];
  private readonly tree: Tree;
  private readonly xmlId: number;

  constructor(private readonly machine: Machine) {
    this.tree = machine.tree;
    this.xmlId = machine.tree.names.type(Kind.Attribute, 'id', XML_NAMESPACE);
  }

  /** Where to go back to after an error. */
  get mark(): number {
    return this.unfinished.length;
  }

  /** Drops the trees that were begun since a mark. */
  abandon(mark: number): void {
    if (this.unfinished.length <= mark) return;
    [this.top, this.current] = this.unfinished.slice(mark);
    this.unfinished.length = mark;
  }

  /** Begins a tree, whose root is the next node. */
  begin(): void {
    this.unfinished.push(this.top, this.current);
    this.current = NO_NODE;
  }

  /** Ends the tree that was begun last, and returns its root. `uri` is its base URI. */
  finish(uri: string): number {
    const { tree, cells, values, top } = this;
    this.current = this.unfinished.pop() as number;
    const first = this.unfinished.pop() as number;
    const root = tree.count;
    const count = (top - first) >> WIDTH_SHIFT;
    if (root + count > tree.limits.nodes) throw limitExceeded('nodes', tree.limits);
    tree.reserve(count);
    const { type, label, parent, end, size, start, extra, strings, scopes } = tree;
    const document = this.addDocument(root, uri);
    for (let at = first, node = root; at < top; at += Cell.Width, node++) {
      const above = at === first ? 0 : root + ((cells[at + Cell.Parent] - first) >> WIDTH_SHIFT);
      const kind = cells[at] & TypeBits.KindMask;
      const value = values[at >> WIDTH_SHIFT];
      type[node] = cells[at];
      label[node] = cells[at + Cell.Label];
      parent[node] = above;
      end[node] = root + ((cells[at + Cell.End] - first) >> WIDTH_SHIFT);
      size[node] = cells[at + Cell.Size];
      if (kind <= Kind.Element) {
        start[node] = -1;
        extra[node] = scopes[extra[above]] === value ? extra[above] : scopes.push(value as Scope) - 1;
        continue;
      }
      start[node] = cells[at + Cell.Start] < 0 ? ~(strings.push(value as string) - 1) : cells[at + Cell.Start];
      extra[node] = cells[at + Cell.Extra];
      if (type[node] === this.xmlId && above !== 0) identify(document, tree.value(node).trim(), above);
    }
    tree.count = root + count;
    this.top = first;
    return root;
  }

  /** A node with no parent and no children. */
  leaf(type: number, label: number, value: string, uri = ''): number {
    const { tree } = this;
    this.addDocument(tree.count, uri);
    return tree.add(type, label, 0, ~(tree.strings.push(value) - 1), 0, 0);
  }

  /**
   * Makes a tree of its own of the document that `parse` appends. Its text leaves the heap, which only ever grows, and
   * so its elements have no place in a file.
   */
  adopt(parse: () => number): number {
    const { tree } = this;
    const { heap, strings, segments } = tree;
    const made = { serial: ++this.serials, strings: strings.length, scopes: tree.scopes.length };
    const [bytes, files] = [heap.used, segments.length];
    try {
      const root = parse();
      const { start, size } = tree;
      for (let node = root + 1; node < tree.count; node++) {
        if (tree.kind(node) === Kind.Element) start[node] = -1;
        else if (start[node] >= 0) {
          start[node] = ~(strings.push(tree.value(node)) - 1);
          size[node] = 0;
        }
      }
      return Object.assign(tree.documentOf(root), { isTemporary: true, made }).root;
    } finally {
      heap.truncate(bytes);
      segments.length = files;
    }
  }

  startDocument(): void {
    this.current = this.add(Kind.Root, 0, Scope.EMPTY);
  }

  startElement(name: Name): void {
    const { current, cells } = this;
    const outer = current === NO_NODE ? Scope.EMPTY : this.scope;
    this.current = this.add(name.type, name.label, outer);
    if (current !== NO_NODE && cells[current + Cell.Extra] === KEEPS_NAMESPACES) {
      for (const [prefix] of outer.bindings) this.bind(prefix, '');
    }
    this.bind(name.prefix, name.uri);
  }

  startLiteral({ name, namespaces, attributes }: LiteralTag): void {
    this.start(name, namespaces);
    for (let index = 0; index < attributes.length; index++) this.attribute(attributes[index][0], attributes[index][1]);
  }

  startCopy(element: number): void {
    const scope = this.tree.scope(element);
    const name = this.tree.name(element);
    // The namespaces of a root are just those that it is given.
    if (this.current === NO_NODE || this.scope === Scope.EMPTY) this.current = this.add(name.type, name.label, scope);
    else
      this.start(
        name,
        scope === this.scope && this.cells[this.current + Cell.Extra] !== KEEPS_NAMESPACES ? [] : scope.bindings,
      );
  }

  /** inherit-namespaces="no", for the open element. */
  keepNamespaces(): void {
    this.cells[this.current + Cell.Extra] = KEEPS_NAMESPACES;
  }

  /** Ends a document too. */
  endElement(): void {
    this.cells[this.current + Cell.End] = this.top;
    this.current = this.cells[this.current + Cell.Parent];
  }

  attribute(name: Name, value: string): boolean {
    const { current, cells } = this;
    if (!this.isInStartTag) return false;
    const { type, label } = name.uri === '' ? name : this.withBoundPrefix(name);
    for (let earlier = current + Cell.Width; earlier < this.top; earlier += Cell.Width) {
      if (cells[earlier] !== type) continue;
      cells[earlier + Cell.Label] = label;
      this.values[earlier >> WIDTH_SHIFT] = value;
      return true;
    }
    if (++cells[current + Cell.Size] > this.tree.limits.attributes) throw limitExceeded('attributes', this.tree.limits);
    this.add(type, label, value);
    return true;
  }

  attributeFrom(name: Name, node: number): boolean {
    return this.attribute(name, this.tree.stringValue(node));
  }

  /** A name of the start tag that needs the prefix for another namespace gets a new one. */
  namespace(prefix: string, uri: string): boolean {
    if (!this.isInStartTag) return false;
    const { cells, current } = this;
    if (prefix === '' && this.tree.names.all[cells[current + Cell.Label]].uri === '')
      raise('XTDE0440', 'an element in no namespace cannot have a default namespace');
    this.bind(prefix, uri);
    for (let at = current; at < this.top; at += Cell.Width) {
      const name = this.tree.names.all[cells[at + Cell.Label]];
      if (name.prefix !== prefix || name.uri === uri || name.uri === '') continue;
      cells[at + Cell.Label] = this.renamed(name).label;
    }
    return true;
  }

  text(value: string): void {
    this.addText(value, 0);
  }

  literalText(literal: LiteralText): void {
    this.addText(literal.text, 0);
  }

  textFrom(node: number): void {
    this.addText(this.tree.stringValue(node), 0);
  }

  rawText(value: string): void {
    this.addText(value, ValueFlag.Raw);
  }

  comment(value = ''): void {
    this.add(Kind.Comment, 0, value);
  }

  instruction(target: string, value: string): void {
    const { type, label } = this.tree.names.name(Kind.Instruction, '', target, '');
    this.add(type, label, value);
  }

  copy(node: number): void {
    const { tree } = this;
    const kind = tree.kind(node);
    if (kind === Kind.Root)
      for (let child = node + 1; child < tree.end[node]; child = tree.end[child]) this.copy(child);
    else if (kind === Kind.Element) this.copyElement(node);
    else if (kind === Kind.Text) this.addText(tree.value(node), tree.extra[node] & ValueFlag.Raw);
    else this.add(tree.type[node], tree.label[node], tree.value(node));
  }

  private get scope(): Scope {
    return this.values[this.current >> WIDTH_SHIFT] as Scope;
  }

  private get isInStartTag(): boolean {
    const { current, cells } = this;
    return cells[current] !== Kind.Root && this.top === current + (1 + cells[current + Cell.Size]) * Cell.Width;
  }

  private addDocument(root: number, uri: string): DocumentInfo {
    const { strings, scopes, documents } = this.tree;
    const made = { serial: ++this.serials, strings: strings.length, scopes: scopes.length };
    const document = { root, uri, ids: undefined, unparsedEntities: undefined, isTemporary: true, made };
    documents.push(document);
    return document;
  }

  private reserve(nodes: number): void {
    const needed = this.top + nodes * Cell.Width;
    if (needed <= this.cells.length) return;
    const { machine } = this;
    if (needed > machine.fragmentLimit * Cell.Width) throw limitExceeded('fragmentNodes', machine.limits);
    const cells = new Int32Array(Math.min(Math.max(needed, 4 * this.top), machine.fragmentLimit * Cell.Width));
    cells.set(this.cells);
    this.cells = cells;
  }

  private add(type: number, label: number, value: Scope | string): number {
    const at = this.top;
    if (at === this.cells.length) this.reserve(1);
    const { cells } = this;
    cells[at] = type;
    cells[at + Cell.Label] = label;
    cells[at + Cell.Parent] = this.current;
    cells[at + Cell.End] = this.top = at + Cell.Width;
    cells[at + Cell.Size] = cells[at + Cell.Extra] = 0;
    cells[at + Cell.Start] = -1;
    this.values[at >> WIDTH_SHIFT] = value;
    return at;
  }

  /** Joined text stays raw only if all its parts are. */
  private addText(value: string, flags: number): void {
    if (value === '') return;
    const last = this.top - Cell.Width;
    if (last > this.current && this.cells[last] === Kind.Text && this.cells[last + Cell.Parent] === this.current) {
      const joined = (this.values[last >> WIDTH_SHIFT] as string) + value;
      if (joined.length > this.machine.limits.stringLength) throw this.machine.exceeded('stringLength');
      this.values[last >> WIDTH_SHIFT] = joined;
      this.cells[last + Cell.Extra] &= flags;
    } else {
      const at = this.add(Kind.Text, 0, value);
      this.cells[at + Cell.Extra] = flags;
    }
  }

  /** The copy shares the text that lies in the heap. */
  private copyElement(element: number): void {
    const { tree, values } = this;
    const last = tree.end[element];
    this.reserve(last - element);
    this.startCopy(element);
    const { cells, current } = this;
    const { type, label, parent, end, size, start, extra } = tree;
    cells[current + Cell.Size] = size[element];
    for (let node = element + 1, at = current + Cell.Width; node < last; node++, at += Cell.Width) {
      const above = current + (parent[node] - element) * Cell.Width;
      cells[at] = type[node];
      cells[at + Cell.Label] = label[node];
      cells[at + Cell.Parent] = above;
      cells[at + Cell.End] = current + (end[node] - element) * Cell.Width;
      cells[at + Cell.Size] = size[node];
      cells[at + Cell.Start] = start[node] < 0 ? -1 : start[node];
      if ((type[node] & TypeBits.KindMask) === Kind.Element) {
        cells[at + Cell.Extra] = 0;
        values[at >> WIDTH_SHIFT] = this.scopeOfCopy(node, values[above >> WIDTH_SHIFT] as Scope);
      } else {
        cells[at + Cell.Extra] = extra[node] & ~ValueFlag.Cdata;
        values[at >> WIDTH_SHIFT] = start[node] < 0 ? tree.strings[~start[node]] : '';
      }
    }
    this.top = current + (last - element) * Cell.Width;
    this.endElement();
  }

  /** `outer` is the scope of the copy of the element's parent. */
  private scopeOfCopy(element: number, outer: Scope): Scope {
    const { tree } = this;
    const [own, above] = [tree.scope(element), tree.scope(tree.parent[element])];
    if (outer === above) return own;
    const added =
      own === above
        ? outer
        : own.declaredSince(above).reduce((scope, [prefix, uri]) => new Scope(scope, prefix, uri), outer);
    // The copy inherits a default namespace that the original did not have.
    return tree.name(element).uri === '' && added.lookup('') !== '' ? new Scope(added, '', '') : added;
  }

  private start(name: Name, namespaces: readonly Binding[]): void {
    this.startElement(name);
    for (let index = 0; index < namespaces.length; index++) {
      if (namespaces[index][0] !== name.prefix) this.bind(namespaces[index][0], namespaces[index][1]);
    }
  }

  private bind(prefix: string, uri: string): void {
    const { scope } = this;
    if (scope.lookup(prefix) !== uri) this.values[this.current >> WIDTH_SHIFT] = new Scope(scope, prefix, uri);
  }

  private withBoundPrefix(name: Name): Name {
    if (name.prefix === '') return this.renamed(name);
    const bound = this.scope.lookup(name.prefix);
    if (bound === name.uri) return name;
    if (bound) return this.renamed(name);
    this.bind(name.prefix, name.uri);
    return name;
  }

  private renamed({ type, prefix, local, uri }: Name): Name {
    let other = this.scope.bindings.find((binding) => binding[0] !== '' && binding[1] === uri)?.[0] ?? '';
    for (let serial = 0; other === '' || (this.scope.lookup(other) || uri) !== uri; serial++) {
      other = prefix === '' ? `ns${serial}` : `${prefix}_${serial + 1}`;
    }
    this.bind(other, uri);
    return this.tree.names.name(type & TypeBits.KindMask, other, local, uri);
  }
}

function identify(document: DocumentInfo, id: string, element: number): void {
  document.ids ??= new Map();
  if (!document.ids.has(id)) document.ids.set(id, element);
}
