import { isUtf8, utf8Text } from '#platform';
import { limitExceeded } from '../base/limits.js';
import type { CallContext, NodeSet } from '../core/machine/function-definition.js';
import { TreeBuilder } from '../tree/builder.js';
import { Kind } from '../tree/kind.js';
import type { Name } from '../tree/names.js';

/** Refuses a string of this length. Call it before the string is made. */
export function checkLength({ environment: { limits } }: CallContext, length: number): void {
  if (length > limits.stringLength) throw limitExceeded('stringLength', limits);
}

/** The allowance of a variable, in items of two nodes each. */
export const mostPairs = ({ tree, environment }: CallContext): number =>
  (environment.limits.fragmentNodes + 4 * tree.end[1]) / 2;

/** Makes a row of sibling elements that hold only text. Nothing else may add to the tree before `finish`. */
export class ElementRow {
  private readonly builder: TreeBuilder;
  private readonly elements: number[] = [];
  private readonly mostElements: number;

  constructor(private readonly context: CallContext) {
    this.builder = new TreeBuilder(context.tree, '');
    this.builder.document.isTemporary = true;
    this.mostElements = mostPairs(context);
  }

  add(name: Name, text: string): void {
    const { builder } = this;
    if (this.elements.push(builder.startElement(name)) > this.mostElements) {
      throw limitExceeded('fragmentNodes', this.context.environment.limits);
    }
    builder.text(text);
    builder.endElement();
  }

  finish(): NodeSet {
    this.builder.finish();
    return this.elements;
  }
}

/** A new element in no namespace for each text. */
export function elementsOf(context: CallContext, local: string, texts: Iterable<string>): NodeSet {
  const name = context.tree.names.name(Kind.Element, '', local, '');
  const row = new ElementRow(context);
  for (const text of texts) row.add(name, text);
  return row.finish();
}

/** A new text node. There is one even for no text, so that the result still compares equal to ''. */
export function textNodeOf({ tree }: CallContext, text: string): NodeSet {
  const document = tree.addDocument('');
  const { root } = document;
  document.isTemporary = true;
  const node = tree.add(Kind.Text, 0, root, ~(tree.strings.push(text) - 1), 0, 0);
  tree.end[root] = tree.count;
  return [node];
}

/** The text of UTF-8 bytes, unless they are invalid or hold a character that XML does not allow. */
export function xmlTextOf(bytes: Uint8Array): string | undefined {
  const text = utf8Text(bytes);
  return isUtf8(bytes) && isXmlText(text) ? text : undefined;
}

export function isXmlText(text: string): boolean {
  return !/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text);
}
