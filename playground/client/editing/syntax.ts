import { ensureSyntaxTree, syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';
import type { NodeLocation } from '../../../browser/workbench/protocol.js';

/* What the editor's own parse says of an XML file. It is there even while the file is not well-formed. */

export interface Extent {
  readonly from: number;
  readonly to: number;
}

/** Only a large file needs more than a moment, and only once. */
const PARSE_MILLISECONDS = 5000;

export function topOf(state: EditorState): SyntaxNode {
  return (ensureSyntaxTree(state, state.doc.length, PARSE_MILLISECONDS) ?? syntaxTree(state)).topNode;
}

export const textOf = (state: EditorState, node: Extent | null | undefined): string =>
  node ? state.sliceDoc(node.from, node.to) : '';

export const nameOf = (state: EditorState, element: SyntaxNode | null): string =>
  textOf(state, element?.firstChild?.getChild('TagName'));

/** Values are as they are written, without their quotes. */
export function attributesOf(state: EditorState, element: SyntaxNode | null): Map<string, string> {
  return new Map(
    element?.firstChild
      ?.getChildren('Attribute')
      .map((each) => [textOf(state, each.firstChild), textOf(state, each.getChild('AttributeValue')).slice(1, -1)]),
  );
}

export function enclosing(node: SyntaxNode | null, name: string): SyntaxNode | null {
  let found = node;
  while (found !== null && found.name !== name) found = found.parent;
  return found;
}

/** The element that starts exactly here. */
export function elementAt(state: EditorState, offset: number | undefined): SyntaxNode | undefined {
  if (offset === undefined || offset >= state.doc.length) return undefined;
  const element = enclosing(topOf(state).resolveInner(offset, 1), 'Element');
  return element?.from === offset ? element : undefined;
}

function leafExtent(
  state: EditorState,
  parent: SyntaxNode,
  { kind, after, skipped = 0 }: NodeLocation,
): Extent | undefined {
  const isMarkup = ({ name }: SyntaxNode): boolean => name === 'Comment' || name === 'ProcessingInst';
  const isText = ({ name }: SyntaxNode): boolean => /^(?:Text|Cdata|\w+Reference)$/.test(name);
  let node = (after === undefined ? parent.firstChild : elementAt(state, after))?.nextSibling ?? null;
  for (let left = skipped; node !== null && left > 0; node = node.nextSibling) if (isMarkup(node)) left--;
  if (kind !== 'text') {
    while (node !== null && !isMarkup(node)) node = node.nextSibling;
    return node ?? undefined;
  }
  if (node === null || !isText(node)) return undefined;
  const { from } = node;
  while (node.nextSibling !== null && isText(node.nextSibling)) node = node.nextSibling;
  return { from, to: node.to };
}

/** Where a node is written. For what is not written out, such as a default from a DTD, its element's start tag. */
export function extentOf(state: EditorState, location: NodeLocation): Extent | undefined {
  const element = elementAt(state, location.element);
  const tag = element?.firstChild ?? undefined;
  if (element === undefined || location.kind === 'element') return element;
  if (location.kind === 'namespace') return tag;
  if (location.kind !== 'attribute') return leafExtent(state, element, location) ?? tag;
  return tag?.getChildren('Attribute').find((each) => textOf(state, each.firstChild) === location.name) ?? tag;
}
