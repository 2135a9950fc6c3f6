import { Kind, Scope, type Tree } from '../../engine/documents.js';

const MOST_BYTES = 40;
const DEEPEST_INDENT = 50;

/** The first bytes, with white space as blanks and what is not ASCII in hexadecimal. */
function abbreviated(text: string): string {
  const bytes = Buffer.from(text);
  const shown = [...bytes.subarray(0, MOST_BYTES)].map((byte) => {
    return byte >= 0x80 ? `#${byte.toString(16).toUpperCase()}` : String.fromCharCode(Math.max(byte, 0x20));
  });
  return shown.join('') + (bytes.length >= MOST_BYTES ? '...' : '');
}

function namespaceLines(tree: Tree, element: number): string[] {
  const parent = tree.parent[element];
  const outer = tree.kind(parent) === Kind.Element ? tree.scope(parent) : Scope.EMPTY;
  return tree
    .scope(element)
    .bindings.filter(([prefix, uri]) => outer.lookup(prefix) !== uri)
    .map(
      ([prefix, uri]) => `  ${prefix === '' ? 'default namespace' : `namespace ${prefix}`} href=${abbreviated(uri)}`,
    );
}

function linesOf(tree: Tree, node: number): string[] {
  const kind = tree.kind(node);
  if (kind === Kind.Element) return [`ELEMENT ${tree.name(node).text}`, ...namespaceLines(tree, node)];
  const content = `  content=${abbreviated(tree.value(node))}`;
  if (kind === Kind.Attribute) return [`ATTRIBUTE ${tree.name(node).local}`, '  TEXT', `  ${content}`];
  return [kind === Kind.Instruction ? `PI ${tree.name(node).local}` : kind === Kind.Text ? 'TEXT' : 'COMMENT', content];
}

/** A result in the layout of xsltproc's --debug. */
export function dumpTree(tree: Tree, root: number): string {
  let dump = 'DOCUMENT\nversion=1.0\nstandalone=true\n';
  const ends: number[] = [];
  for (let node = root + 1; node < tree.end[root]; node++) {
    while (ends.length > 0 && ends[ends.length - 1] <= node) ends.pop();
    const indent = '  '.repeat(Math.min(ends.length + 1, DEEPEST_INDENT));
    for (const line of linesOf(tree, node)) dump += `${indent}${line}\n`;
    if (tree.kind(node) === Kind.Element) ends.push(tree.end[node]);
  }
  return dump;
}
