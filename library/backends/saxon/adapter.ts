/** Rewrites a stylesheet, in standard XSLT 3.0, where saxon-js would depart from the other engines. */

import { Kind, type Tree, XSLT_NAMESPACE } from '../../../engine/documents.js';
import { piecesOf, rewriteExpression } from '../foreign/calls.js';
import { isYes, staticName, versionOf } from '../foreign/declarations.js';
import { attributeOf, elementsIn, type ParsedDocument } from '../foreign/documents.js';
import type { MarkupEdits } from './markup.js';
import { requestUri } from './requests.js';
import type { StaticValues } from './static-parameters.js';

const FUNCTIONS = 'http://www.w3.org/2005/xpath-functions';
const CODE_POINTS = `${FUNCTIONS}/collation/codepoint`;
const UNTYPED = 'Q{http://www.w3.org/2001/XMLSchema}untypedAtomic';

/** The attributes of XSLT elements that hold an expression or a pattern. Any other may be a value template. */
const EXPRESSIONS =
  /^(select|test|match|use|count|from|value|xpath|context-item|initial-value|with-params|use-when|group-.*|for-each-.*)$/;
const READERS = /^(document|doc|json-doc|doc-available|unparsed-text(-lines|-available)?|(uri-)?collection)$/;
/** The functions whose operands are numbers, with the places of those operands. */
const NUMERIC = new Map(
  Object.entries({ 'format-number': [0], round: [0], floor: [0], ceiling: [0], abs: [0], substring: [1, 2] }),
);
const LITERAL = /^\s*('[^']*'|"[^"]*"|[\d.]+)\s*$/;
const ITEM = '$xsltkit.item';
const BASE = '$xsltkit.base';

/** The nearest value of an attribute that XSLT elements have with no prefix, and other elements with XSLT's. */
function inherited(tree: Tree, element: number, local: string): string | undefined {
  for (let node = element; tree.kind(node) === Kind.Element; node = tree.parent[node]) {
    const uri = tree.name(node).uri === XSLT_NAMESPACE ? '' : XSLT_NAMESPACE;
    for (let attribute = node + 1; attribute <= node + tree.size[node]; attribute++) {
      const name = tree.name(attribute);
      if (name.local === local && name.uri === uri) return tree.value(attribute);
    }
  }
  return undefined;
}

/** In 1.0 mode, saxon-js makes NaN of a node that stands where a function takes a number. */
function asNumber(operand: string): string {
  if (LITERAL.test(operand)) return operand;
  return `(for ${ITEM} in (${operand})[1] return if (${ITEM} instance of node()) then number(${ITEM}) else ${ITEM})`;
}

/** A call that reads only what the documents that supply its address, or the base of that, may read. */
function withPermission(name: string, [hrefs, ...rest]: readonly string[]): string[] {
  const supplier = (node: string): string =>
    `if (${node} instance of node()) then base-uri(root(${node})) else static-base-uri()`;
  const baseNode = name !== 'document' ? '[()](1)' : rest.length > 0 ? `[(${rest[0]})[1]](1)` : ITEM;
  const base = `if (${BASE} instance of node()) then base-uri(${BASE}) else static-base-uri()`;
  const request = requestUri('permission', ITEM, base, supplier(ITEM), supplier(BASE));
  const asking = name.endsWith('-available') ? `unparsed-text-available(${request})` : `unparsed-text(${request}) = ''`;
  const isFree = `not(${ITEM} instance of node() or ${BASE} instance of node())`;
  const each = `let ${BASE} := ${baseNode} return ${ITEM}[if (${isFree}) then true() else ${asking}]`;
  // The array hides the static type, for which the branches for nodes could be refused.
  return [`(for ${ITEM} in [(${hrefs})](1) return ${each})`, ...rest];
}

export class Adapter {
  /** Each expression that was rewritten, with what it was. */
  readonly originals = new Map<string, string>();
  /** A 1.0 stylesheet is the native engine's to run, so it reaches no more here than it would there. */
  private readonly asksPermission: boolean;

  constructor(
    main: ParsedDocument,
    private readonly staticValues: StaticValues,
  ) {
    this.asksPermission = !(versionOf(main) >= 2);
  }

  /** Undefined for a document that is no stylesheet. */
  editsFor(document: ParsedDocument): MarkupEdits | undefined {
    const { tree, root } = document;
    const [top] = elementsIn(tree, root);
    if (tree.name(top).uri !== XSLT_NAMESPACE && Number.isNaN(versionOf(document))) return undefined;
    return { value: (leaf) => this.value(tree, leaf), attributes: (element) => this.attributes(tree, element) };
  }

  private attributes(tree: Tree, element: number): Record<string, string | undefined> {
    const { uri, local } = tree.name(element);
    const has = (name: string): boolean =>
      (attributeOf(tree, element, name) ?? attributeOf(tree, element, `_${name}`)) !== undefined;
    if (uri === XSLT_NAMESPACE && local === 'sort' && !['lang', 'collation', 'case-order'].some(has)) {
      const collation = inherited(tree, element, 'default-collation')?.trim() ?? CODE_POINTS;
      return collation === CODE_POINTS ? { collation } : {};
    }
    if (uri === XSLT_NAMESPACE && local === 'output' && has('name') && !has('html-version')) {
      // Of a named format, this is the version that is still known when a result is written.
      const isHtml = attributeOf(tree, element, 'method')?.trim() === 'html';
      return isHtml ? { 'html-version': attributeOf(tree, element, 'version') } : {};
    }
    const name = uri === XSLT_NAMESPACE && local === 'param' ? staticName(tree, element) : undefined;
    const value = name === undefined ? undefined : this.staticValues.get(name);
    if (value === undefined) return {};
    const isCast = value.startsWith("'") || (has('as') && !value.startsWith('('));
    return { select: isCast ? `${UNTYPED}(${value})` : value, required: undefined };
  }

  private value(tree: Tree, leaf: number): string {
    const text = tree.value(leaf);
    if (!text.includes('(')) return text;
    const element = tree.parent[leaf];
    const rewritten = (expression: string): string => {
      const result = rewriteExpression(expression, (name, operands) => this.call(tree, element, name, operands));
      if (result !== expression) this.originals.set(result.trim(), expression.trim());
      return result;
    };
    const isAttribute = tree.kind(leaf) === Kind.Attribute;
    if (isAttribute && tree.name(element).uri === XSLT_NAMESPACE && EXPRESSIONS.test(tree.name(leaf).text)) {
      return rewritten(text);
    }
    if (!isAttribute && !isYes(inherited(tree, element, 'expand-text'))) return text;
    return piecesOf(text)
      .map((piece, index) => (index % 2 === 0 ? piece : rewritten(piece)))
      .join('');
  }

  private call(tree: Tree, element: number, written: string, given: readonly string[]): string | undefined {
    const [, braced, prefix, name] = /^(?:Q\{(.*)\}|(.*):)?(.*)$/s.exec(written) as string[];
    const uri = braced ?? (prefix === undefined ? FUNCTIONS : tree.scope(element).lookup(prefix));
    if (uri !== FUNCTIONS || given.length === 0) return undefined;
    const numbers = NUMERIC.get(name);
    if (numbers !== undefined && Number(inherited(tree, element, 'version')) < 2) {
      return `${name}(${given.map((operand, index) => (numbers.includes(index) ? asNumber(operand) : operand))})`;
    }
    if (!READERS.test(name)) return undefined;
    const isFixed = LITERAL.test(given[0]) && (name !== 'document' || given.length === 1);
    const operands = this.asksPermission && !isFixed ? withPermission(name, given) : given;
    const asked = (kind: 'text' | 'members'): string =>
      `for ${ITEM} in (${operands[0]}) return ${requestUri(kind, ITEM, 'static-base-uri()', ...operands.slice(1))}`;
    if (name === 'uri-collection') return `(unparsed-text-lines(${asked('members')}) ! resolve-uri(.))`;
    if (name.startsWith('unparsed-text') && operands.length === 2) return `${name}(${asked('text')})`;
    return operands === given ? undefined : `${name}(${operands})`;
  }
}
