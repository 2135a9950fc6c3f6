import { limitExceeded } from '../base/limits.js';
import type { StripRule } from '../tree/builder.js';
import { Kind, TypeBits, ValueFlag } from '../tree/kind.js';
import { type Name, XML_NAMESPACE } from '../tree/names.js';
import { Tree } from '../tree/tree.js';
import type { DocumentSource } from './document-source.js';

const WORDS = /[^ \t\r\n]/;

/** Whether xsl:strip-space drops a text node. */
function isStripped(held: Tree, text: number, strip: StripRule, nameOf: (node: number) => Name): boolean {
  const { parent, type, size } = held;
  if (held.kind(parent[text]) !== Kind.Element || !strip(nameOf(parent[text])) || WORDS.test(held.value(text)))
    return false;
  const space = held.names.type(Kind.Attribute, 'space', XML_NAMESPACE);
  for (let element = parent[text]; element !== 0; element = parent[element]) {
    for (let attribute = element + size[element]; attribute > element; attribute--) {
      if (type[attribute] === space) return held.value(attribute) !== 'preserve';
    }
  }
  return true;
}

/** Appends the nodes row by row, with the other tree's numbers for their names. No text is decoded. */
function append(held: Tree, from: number, tree: Tree, uri: string, strip: StripRule | undefined): number {
  const last = held.end[from];
  if (tree.count + last - from > tree.limits.nodes) throw limitExceeded('nodes', tree.limits);
  tree.reserve(last - from);
  const document = tree.addDocument(uri);
  const textShift = tree.heap.allocate(held.heap.used);
  tree.heap.bytes.set(held.heap.bytes.subarray(0, held.heap.used), textShift);
  const scopeShift = tree.scopes.length;
  for (const scope of held.scopes) tree.scopes.push(scope);
  const names = new Array<Name | undefined>(held.names.all.length).fill(undefined);
  const nameOf = (node: number): Name => {
    const { prefix, local, uri: namespace, label } = held.name(node);
    names[label] ??= tree.names.name(held.kind(node), prefix, local, namespace);
    return names[label];
  };
  /** For each node, and for the end, the number of its copy or of the next one. */
  const copies = new Int32Array(last - from + 1).fill(document.root, 0, 1);
  for (let node = from + 1; node < last; node++) {
    const type = held.type[node];
    copies[node - from] = tree.count;
    if (type === Kind.Text && strip !== undefined && isStripped(held, node, strip, nameOf)) continue;
    const name = type > TypeBits.KindMask ? nameOf(node) : undefined;
    const [start, extra] = [held.start[node], held.extra[node]];
    const isElement = (type & TypeBits.KindMask) === Kind.Element;
    tree.add(
      name?.type ?? type,
      name?.label ?? 0,
      copies[held.parent[node] - from],
      isElement ? -1 : start < 0 ? ~(tree.strings.push(held.strings[~start]) - 1) : start + textShift,
      held.size[node],
      isElement ? extra && extra + scopeShift : extra & ~ValueFlag.Raw,
    );
  }
  copies[last - from] = tree.count;
  for (let node = from; node < last; node++) {
    if (held.kind(node) <= Kind.Element) tree.end[copies[node - from]] = copies[held.end[node] - from];
  }
  const { ids } = held.documentOf(from);
  document.ids = ids && new Map(Array.from(ids, ([id, element]) => [id, copies[element - from]]));
  return document.root;
}

/** A document of a tree that is only lent, as a source that outlasts the loan. `uri` becomes its base. */
export function heldDocument(lent: Tree, root: number, uri: string): DocumentSource {
  const held = new Tree(lent.names, lent.limits);
  const last = lent.end[root];
  // The nodes keep their numbers. The memory before them is never written, and so costs nothing.
  held.reserve(last);
  for (const field of ['type', 'label', 'parent', 'end', 'size', 'start', 'extra'] as const) {
    held[field].set(lent[field].subarray(root, last), root);
  }
  held.heap.allocate(lent.heap.used);
  held.heap.bytes.set(lent.heap.bytes.subarray(0, lent.heap.used));
  held.strings = lent.strings.slice();
  held.scopes = lent.scopes.slice();
  held.documents = [lent.documentOf(root)];
  return { uri, read: (tree, _environment, strip) => append(held, root, tree, uri, strip) };
}
