/** Between our tree and the nodes of the xslt-processor package. */
import { XDocument, XNode } from 'xslt-processor';
import {
  Kind,
  type Name,
  type Scope,
  type Tree,
  TreeBuilder,
  ValueFlag,
  XMLNS_NAMESPACE,
} from '../../../engine/documents.js';
import { DomType } from '../../../engine/formats/dom/types.js';
import { isQName, shown, XsltError } from '../../../engine/host.js';
import { declarationsOf, elementsIn, type ParsedDocument } from '../foreign/documents.js';

const NODE_TYPES: Record<number, [type: DomType, name?: string]> = {
  [Kind.Element]: [DomType.Element],
  [Kind.Attribute]: [DomType.Attribute],
  [Kind.Instruction]: [DomType.Instruction],
  [Kind.Text]: [DomType.Text, '#text'],
  [Kind.Comment]: [DomType.Comment, '#comment'],
};

/** The package keeps attributes among the children. */
function append(parent: XNode, child: XNode): XNode {
  child.siblingPosition = parent.childNodes.length;
  parent.appendChild(child);
  return child;
}

/**
 * A fresh copy of a document, since a run marks the nodes that it meets: each of our nodes with its twin. Of a
 * stylesheet only the root element is taken, because the package expects it to be the first child.
 */
export function nodesOf({ tree, root }: ParsedDocument, role: 'document' | 'stylesheet'): Map<number, XNode> {
  const document = new XDocument();
  const twins = new Map<number, XNode>([[root, document]]);
  for (let node = root + 1; node < tree.end[root]; node++) {
    const kind = tree.kind(node);
    if (role === 'stylesheet' && (kind === Kind.Comment || kind === Kind.Instruction)) continue;
    const [type, fixedName] = NODE_TYPES[kind];
    const { text, uri } = tree.name(node);
    const value = kind === Kind.Element ? null : tree.value(node);
    const twin = new XNode(type, fixedName ?? text, value, document, uri || null);
    twins.set(node, append(twins.get(tree.parent[node]) as XNode, twin));
    for (const [name, namespace] of kind === Kind.Element ? declarationsOf(tree, node) : []) {
      append(twin, new XNode(DomType.Attribute, name, namespace, document, name === 'xmlns' ? null : XMLNS_NAMESPACE));
    }
  }
  return twins;
}

/** A node's string-value. */
export function textOf(node: XNode): string {
  if (![DomType.Element, DomType.Document, DomType.Fragment].includes(node.nodeType)) return node.nodeValue;
  const skipped = [DomType.Attribute, DomType.Comment, DomType.Instruction];
  return node.childNodes.map((child) => (skipped.includes(child.nodeType) ? '' : textOf(child))).join('');
}

/** Follows the package's own serializer in what is left out, and in what order the rest comes. */
class ResultReader {
  constructor(
    private readonly builder: TreeBuilder,
    /** The package often leaves a prefix undeclared. It then has the meaning that the stylesheet gives it. */
    private readonly stylesheetScope: Scope,
  ) {}

  children(parent: XNode, declared: ReadonlyMap<string, string>): void {
    const { builder } = this;
    for (const node of parent.childNodes.toSorted((a, b) => a.siblingPosition - b.siblingPosition)) {
      const value = String(node.nodeValue ?? '');
      if (node.nodeType === DomType.Element) this.element(node, declared);
      else if (node.nodeType === DomType.Comment) builder.comment(value.replace(/-(?=-|$)/g, '- '));
      else if (node.nodeType === DomType.Instruction) builder.instruction(node.nodeName, value.replaceAll('?>', '? >'));
      else if (node.nodeType === DomType.Cdata) builder.text(value);
      else if (node.nodeType === DomType.Document || node.nodeType === DomType.Fragment) this.children(node, declared);
      else if (node.nodeType === DomType.Text && (node.fromXslText || value.trim() !== '')) {
        builder.text(value, node.escape ? 0 : ValueFlag.Raw);
      }
    }
  }

  private element(node: XNode, outer: ReadonlyMap<string, string>): void {
    const { builder } = this;
    const attributes = node.childNodes.filter(({ nodeType }) => nodeType === DomType.Attribute);
    const declarations = attributes.filter(({ nodeName }) => /^xmlns(:|$)/.test(nodeName));
    const own = declarations.map(({ nodeName, nodeValue }): [string, string] => [nodeName.slice(6), String(nodeValue)]);
    const declared = own.length === 0 ? outer : new Map([...outer, ...own]);
    builder.startElement(this.nameOf(node, Kind.Element, declared));
    for (const [prefix, uri] of own) builder.namespace(prefix, uri);
    for (const attribute of attributes.filter((each) => !declarations.includes(each))) {
      builder.attribute(this.nameOf(attribute, Kind.Attribute, declared), String(attribute.nodeValue ?? ''));
    }
    this.children(node, declared);
    builder.endElement();
  }

  private nameOf(node: XNode, kind: Kind, declared: ReadonlyMap<string, string>): Name {
    const written =
      node.prefix && !node.nodeName.includes(':') ? `${node.prefix}:${node.nodeName}` : `${node.nodeName}`;
    const colon = written.indexOf(':');
    const prefix = written.slice(0, Math.max(0, colon));
    const unprefixed = kind === Kind.Element ? (declared.get('') ?? '') : '';
    const uri =
      colon < 0 ? unprefixed : (declared.get(prefix) ?? node.namespaceUri ?? this.stylesheetScope.lookup(prefix));
    if (isQName(written) && (colon < 0 || uri))
      return this.builder.tree.names.name(kind, prefix, written.slice(colon + 1), uri);
    throw new XsltError(
      'OUTPUT_INVALID',
      `the xslt-processor engine made the name "${shown(written)}", which is not valid`,
    );
  }
}

/** Appends a result to the tree, and returns its root. */
export function resultTree(tree: Tree, result: XDocument, stylesheet: ParsedDocument): number {
  const builder = new TreeBuilder(tree, '');
  const scope = stylesheet.tree.scope(elementsIn(stylesheet.tree, stylesheet.root)[0]);
  new ResultReader(builder, scope).children(result, new Map());
  return builder.finish();
}
