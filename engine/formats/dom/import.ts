import { forbiddenCharacter, isNCName, shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { type StripRule, TreeBuilder } from '../../tree/builder.js';
import { Kind, ValueFlag } from '../../tree/kind.js';
import { type Name, XML_NAMESPACE } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { DomType } from './types.js';

/** Written as a string, since a literal with the `u` flag would be checked at start-up. */
const NOT_A_CHARACTER = '[^\\t\\n\\r\\x20-\\uD7FF\\uE000-\\uFFFD\\u{10000}-\\u{10FFFF}]';
let notACharacter: RegExp | undefined;

/** A DOM accepts much that XML does not. */
const unfit = (reason: string) => new XsltError('XML_MALFORMED', `the DOM cannot be read as XML: ${reason}`);

function checkedText(text: string): string {
  notACharacter ??= new RegExp(NOT_A_CHARACTER, 'u');
  const found = notACharacter.exec(text);
  if (found !== null) throw unfit(forbiddenCharacter(found[0].charCodeAt(0)));
  return text;
}

function attributesOf(element: Node): Attr[] {
  return Array.from((element as Element).attributes ?? []);
}

function declaredPrefix({ nodeName }: Attr): string | undefined {
  return nodeName === 'xmlns' ? '' : nodeName.startsWith('xmlns:') ? nodeName.slice(6) : undefined;
}

function parentOf(node: Node): Node | null {
  return (node.nodeType === DomType.Attribute ? (node as Attr).ownerElement : node.parentNode) ?? null;
}

/** The namespaces that an element or those around it declare or use, outermost first. */
function bindingsAround(element: Node | null): Map<string, string> {
  const bindings: [string, string][] = [];
  for (let node = element; node?.nodeType === DomType.Element; node = node.parentNode) {
    const { prefix, namespaceURI } = node as Element;
    if (namespaceURI) bindings.push([prefix ?? '', namespaceURI]);
    for (const attribute of attributesOf(node).reverse()) {
      const declared = declaredPrefix(attribute);
      if (declared !== undefined) bindings.push([declared, attribute.value]);
    }
  }
  return new Map(bindings.reverse());
}

/** Appends a DOM node and what it holds to a tree, as a document. It does not recurse: a DOM can be very deep. */
class DomReader {
  private readonly builder: TreeBuilder;
  private element = 0;

  constructor(
    private readonly tree: Tree,
    uri: string,
    strip?: StripRule,
    /** Those of its keys that are met are given their nodes. */
    private readonly wanted?: Map<Node, number>,
  ) {
    this.builder = new TreeBuilder(tree, uri, strip);
    this.element = this.builder.document.root;
  }

  read(top: Node): number {
    for (let node = top; ; node = node.nextSibling as Node) {
      for (; this.enter(node, node === top) && node.firstChild; ) node = node.firstChild;
      for (; ; node = node.parentNode as Node) {
        if (node.nodeType === DomType.Element) this.leaveElement();
        if (node === top) return this.builder.finish();
        if (node.nextSibling) break;
      }
    }
  }

  /** Returns whether the node's children count. */
  private enter(node: Node, isTop: boolean): boolean {
    const { builder, tree } = this;
    switch (node.nodeType as DomType) {
      case DomType.Element:
        this.enterElement(node as Element, isTop);
        return true;
      case DomType.Text:
      case DomType.Cdata:
        if (node.parentNode?.nodeType === DomType.Document || !node.nodeValue) return false;
        builder.text(checkedText(node.nodeValue), node.nodeType === DomType.Cdata ? ValueFlag.Cdata : 0);
        // Text is added when it ends, and so is the next node.
        this.note(node, tree.count);
        return false;
      case DomType.Comment:
        builder.comment(checkedText(node.nodeValue ?? '').replace(/-(?=-|$)/g, '- '));
        this.note(node, tree.count - 1);
        return false;
      case DomType.Instruction:
        // Some DOMs keep the XML declaration as an instruction.
        if (node.nodeName === 'xml') return false;
        if (!isNCName(node.nodeName)) throw unfit(`"${shown(node.nodeName)}" is not a valid target`);
        builder.instruction(node.nodeName, checkedText(node.nodeValue ?? '').replaceAll('?>', '? >'));
        this.note(node, tree.count - 1);
        return false;
      case DomType.Document:
      case DomType.Fragment:
        this.note(node, builder.document.root);
        return true;
      default:
        return node.nodeType === DomType.EntityReference;
    }
  }

  private enterElement(element: Element, isTop: boolean): void {
    const { builder, tree } = this;
    const attributes = attributesOf(element);
    this.element = builder.startElement(this.nameOf(element, Kind.Element, element));
    this.note(element, this.element);
    if (isTop) for (const [prefix, uri] of bindingsAround(element.parentNode)) this.declare(prefix, uri);
    for (const attribute of attributes) {
      const prefix = declaredPrefix(attribute);
      if (prefix !== undefined) this.declare(prefix, attribute.value);
    }
    for (const attribute of attributes) {
      if (declaredPrefix(attribute) !== undefined) continue;
      builder.attribute(this.nameOf(attribute, Kind.Attribute, element), checkedText(attribute.value));
      this.note(attribute, tree.count - 1);
    }
  }

  private leaveElement(): void {
    this.builder.endElement();
    this.element = this.tree.parent[this.element];
  }

  private declare(prefix: string, uri: string): void {
    if (prefix !== '' && !isNCName(prefix)) throw unfit(`"${shown(prefix)}" is not a valid prefix`);
    if (prefix !== 'xml' && (prefix === '' || uri !== '')) this.builder.namespace(prefix, checkedText(uri));
  }

  /** `createElement('a:b')` and `setAttribute('a:b')` give no namespace, so the declarations in scope decide. */
  private nameOf(node: Element | Attr, kind: Kind, element: Element): Name {
    const written = node.prefix ? `${node.prefix}:${node.localName}` : (node.localName ?? node.nodeName);
    const colon = written.indexOf(':');
    const [prefix, local] = [written.slice(0, Math.max(0, colon)), written.slice(colon + 1)];
    if (!isNCName(local) || (colon >= 0 && !isNCName(prefix))) throw unfit(`"${shown(written)}" is not a valid name`);
    const uri = node.namespaceURI || (colon < 0 ? this.ownDefault(node) : this.lookUp(prefix, element));
    return this.tree.names.name(kind, prefix, local, uri);
  }

  /** An element that was made without a namespace and then given `xmlns` means that namespace, as do those in it. */
  private ownDefault(node: Element | Attr): string {
    if (node.nodeType !== DomType.Element) return '';
    const declared = attributesOf(node).find((each) => each.nodeName === 'xmlns');
    if (declared !== undefined || (node.parentNode as Element | null)?.namespaceURI) return declared?.value ?? '';
    return this.tree.scope(this.element).lookup('') ?? '';
  }

  private lookUp(prefix: string, element: Element): string {
    const uri = prefix === 'xml' ? XML_NAMESPACE : bindingsAround(element).get(prefix);
    if (!uri) throw unfit(`the prefix "${prefix}" is not declared`);
    return uri;
  }

  private note(node: Node, index: number): void {
    if (this.wanted?.has(node)) this.wanted.set(node, index);
  }
}

/** Where a DOM's document came from, if it knows. */
function uriOf(node: Node): string {
  const { documentURI } = (node.ownerDocument ?? node) as Document;
  return typeof documentURI === 'string' && /^(file|https?):/.test(documentURI) ? documentURI : '';
}

/** An element stands for a document that has it as its root. */
export function domSource(node: Node): DocumentSource {
  if (![DomType.Document, DomType.Fragment, DomType.Element].includes(node.nodeType)) {
    throw new XsltError('INVALID_ARGUMENT', 'a DOM node as a source must be a document, a fragment or an element');
  }
  const uri = uriOf(node);
  return { uri, read: (tree, _environment, strip) => new DomReader(tree, uri, strip).read(node) };
}

function readAll(tree: Tree, nodes: readonly Node[], topOf: (node: Node) => Node): number[] {
  const wanted = new Map(nodes.map((node) => [node, 0]));
  for (const top of new Set(nodes.map(topOf))) {
    if (top.nodeType !== DomType.Attribute) {
      new DomReader(tree, uriOf(top), undefined, wanted).read(top);
      continue;
    }
    // An attribute cannot stand alone.
    const holder = (top.ownerDocument as Document).createElement('attribute');
    holder.setAttributeNodeNS(top.cloneNode() as Attr);
    wanted.set(top, new DomReader(tree, '').read(holder) + 2);
  }
  return [...new Set(wanted.values())].filter((node) => node !== 0).sort((a, b) => a - b);
}

/** Appends the whole documents that these nodes are in, and returns the nodes in document order. */
export function importDomNodes(tree: Tree, nodes: readonly Node[]): number[] {
  return readAll(tree, nodes, (node) => {
    let top = node;
    for (let parent = parentOf(top); parent !== null; parent = parentOf(top)) top = parent;
    return top;
  });
}

/** Appends a copy of a node without its surroundings, and returns it, unless XPath has no such node. */
export function copyDomNode(tree: Tree, node: Node): number[] {
  return readAll(tree, [node], (each) => (each.nodeType === DomType.Attribute && parentOf(each)) || each);
}
