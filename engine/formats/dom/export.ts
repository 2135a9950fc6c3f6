import { Kind } from '../../tree/kind.js';
import { XMLNS_NAMESPACE } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';

const WHITE_SPACE = /^[ \t\r\n]*$/;

type Visitor = (node: number, made: Node) => void;

const declarationName = (prefix: string): string => (prefix === '' ? 'xmlns' : `xmlns:${prefix}`);

function makeElement(tree: Tree, node: number, document: Document, visit?: Visitor): Element {
  const { uri, text } = tree.name(node);
  const element = document.createElementNS(uri || null, text);
  const outer = tree.scope(tree.parent[node]);
  for (const [prefix, bound] of tree.scope(node).declaredSince(outer)) {
    if (outer.lookup(prefix) !== bound) element.setAttributeNS(XMLNS_NAMESPACE, declarationName(prefix), bound);
  }
  for (let attribute = node + 1; attribute <= node + tree.size[node]; attribute++) {
    const name = tree.name(attribute);
    element.setAttributeNS(name.uri || null, name.text, tree.value(attribute));
    visit?.(attribute, element.getAttributeNode(name.text) as Attr);
  }
  return element;
}

function attributeOf(document: Document, uri: string, name: string, value: string): Attr {
  const attribute = document.createAttributeNS(uri || null, name);
  attribute.value = attribute.nodeValue = value;
  return attribute;
}

function makeNode(tree: Tree, node: number, document: Document, visit?: Visitor): Node {
  switch (tree.kind(node)) {
    case Kind.Element:
      return makeElement(tree, node, document, visit);
    case Kind.Attribute: {
      const { uri, text } = tree.name(node);
      return attributeOf(document, uri, text, tree.value(node));
    }
    case Kind.Namespace:
      return attributeOf(document, XMLNS_NAMESPACE, declarationName(tree.name(node).local), tree.value(node));
    case Kind.Comment:
      return document.createComment(tree.value(node));
    case Kind.Instruction:
      return document.createProcessingInstruction(tree.name(node).local, tree.value(node));
    default:
      return document.createTextNode(tree.value(node));
  }
}

/** Appends the children of a root to a DOM node. It does not recurse: a tree can be very deep. */
export function fill(tree: Tree, root: number, document: Document, holder: Node, visit?: Visitor): void {
  let parent = root;
  let domParent = holder;
  for (let node = root + 1 + (tree.kind(root) === Kind.Element ? tree.size[root] : 0); node < tree.end[root]; ) {
    for (; parent !== tree.parent[node]; parent = tree.parent[parent]) domParent = domParent.parentNode as Node;
    const isElement = tree.kind(node) === Kind.Element;
    if (domParent !== document || tree.kind(node) !== Kind.Text) {
      const made = domParent.appendChild(makeNode(tree, node, document, visit));
      visit?.(node, made);
      if (isElement) [parent, domParent] = [node, made];
    }
    node += isElement ? 1 + tree.size[node] : 1;
  }
}

/** Whether a DOM Document can hold a root's children: one element, and no text but white space. */
export function isDocument(tree: Tree, root: number): boolean {
  let elements = 0;
  for (let node = root + 1; node < tree.end[root]; node = tree.end[node]) {
    if (tree.kind(node) === Kind.Element) elements++;
    else if (tree.kind(node) === Kind.Text && !WHITE_SPACE.test(tree.value(node))) return false;
  }
  return elements === 1;
}

/** A tree's nodes as DOM nodes. Each document is converted when the first of its nodes is asked for. */
export class DomView {
  private readonly domNodes = new Map<number, Node>();
  private readonly treeNodes = new Map<Node, number>();

  constructor(
    private readonly tree: Tree,
    private readonly implementation: DOMImplementation,
  ) {}

  domNode(node: number): Node {
    if (!this.domNodes.has(node)) {
      if (this.tree.kind(node) === Kind.Namespace && this.tree.parent[node] !== 0) this.convertNamespace(node);
      else this.convertDocument(this.tree.root(node));
    }
    return this.domNodes.get(node) as Node;
  }

  /** Undefined for a DOM node that this view did not make. */
  treeNode(node: Node): number | undefined {
    return this.treeNodes.get(node);
  }

  private readonly pair: Visitor = (node, made) => {
    this.domNodes.set(node, made);
    this.treeNodes.set(made, node);
  };

  private convertDocument(root: number): void {
    const { tree } = this;
    const document = this.implementation.createDocument(null, '');
    if (tree.kind(root) !== Kind.Root) {
      const top = makeNode(tree, root, document, this.pair);
      this.pair(root, top);
      fill(tree, root, document, top, this.pair);
      return;
    }
    let hasText = false;
    for (let node = root + 1; node < tree.end[root]; node = tree.end[node]) hasText ||= tree.kind(node) === Kind.Text;
    const holder = !hasText && isDocument(tree, root) ? document : document.createDocumentFragment();
    this.pair(root, holder);
    fill(tree, root, document, holder, this.pair);
  }

  /** A DOM has no namespace nodes, so it is given as the attribute that would declare it. */
  private convertNamespace(node: number): void {
    const { tree } = this;
    const document = this.domNode(tree.parent[node]).ownerDocument as Document;
    this.pair(node, makeNode(tree, node, document));
  }
}
