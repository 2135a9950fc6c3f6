import { Kind, Scope, type Tree } from '../../engine/documents.js';
import { escapeValue } from '../../engine/schematron/svrl.js';

export interface PlainText {
  readonly text: string;
  /** In document order. The start tag of the first is on line 2, and each other is one line further on. */
  readonly elements: readonly number[];
}

/** Unparsed entities, which values of the type ENTITY must name. */
function doctypeOf(tree: Tree, root: number): string {
  const names = [...(tree.documentOf(root).unparsedEntities?.keys() ?? [])].filter((name) => !name.includes(' '));
  const declarations = names.map((name) => `<!ENTITY ${name} SYSTEM "e" NDATA n>`).join('');
  return names.length === 0 ? '' : `<!DOCTYPE d [<!NOTATION n SYSTEM "n">${declarations}]>`;
}

/** A document's elements, attributes and text, with no encoding, entity or XInclude left to deal with. */
export function plainText(
  tree: Tree,
  root: number,
  valueOfAttribute = (attribute: number): string | undefined => tree.value(attribute),
): PlainText {
  const elements: number[] = [];
  const open: number[] = [];
  let text = doctypeOf(tree, root);
  for (let node = root + 1; ; node++) {
    while (open.length > 0 && tree.end[open[open.length - 1]] <= node)
      text += `</${tree.name(open.pop() as number).text}>`;
    if (node >= tree.end[root]) return { text, elements };
    if (tree.kind(node) === Kind.Text && open.length > 0) text += escapeValue(tree.value(node));
    if (tree.kind(node) !== Kind.Element) continue;
    const [scope, outer] = [tree.scope(node), open.length > 0 ? tree.scope(tree.parent[node]) : Scope.EMPTY];
    text += `<${tree.name(node).text}\n`;
    for (const [prefix, uri] of scope === outer ? [] : new Map(scope.declaredSince(outer)))
      text += ` xmlns${prefix && ':'}${prefix}="${escapeValue(uri)}"`;
    for (let attribute = node + 1; attribute <= node + tree.size[node]; attribute++) {
      const value = valueOfAttribute(attribute);
      if (value !== undefined) text += ` ${tree.name(attribute).text}="${escapeValue(value)}"`;
    }
    text += '>';
    elements.push(node);
    open.push(node);
  }
}
