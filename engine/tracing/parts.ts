import { Kind, ValueFlag } from '../tree/kind.js';
import type { Tree } from '../tree/tree.js';
import type { Callers } from './callers.js';

/** Where a part of a result came from. */
export interface Origin {
  /** The stylesheet's element that wrote it; 0 for a built-in rule that no instruction led to. */
  readonly instruction: number;
  /** The node that was copied or read, or else the current node. */
  readonly node: number;
  /** The instruction that last took it out of a variable; 0 if it was never in one. */
  readonly copier: number;
  readonly callers: Callers;
}

/** A tag, an attribute or a leaf of a result. A list of them is in document order. */
export interface Part {
  readonly kind: 'start' | 'end' | 'attribute' | 'text' | 'raw' | 'comment' | 'instruction';
  /** The name of an element or attribute as it was written, or a target. */
  readonly name: string;
  readonly value: string;
  readonly origin: Origin;
}

const LEAVES: Partial<Record<Kind, Part['kind']>> = {
  [Kind.Attribute]: 'attribute',
  [Kind.Text]: 'text',
  [Kind.Comment]: 'comment',
  [Kind.Instruction]: 'instruction',
};

/** The parts of a deep copy, each with the node that it stands for. */
export function* partsOfNode(tree: Tree, top: number): Generator<Omit<Part, 'origin'> & { node: number }> {
  const open: number[] = [];
  for (let node = top; node < tree.end[top]; node++) {
    const leaf = LEAVES[tree.kind(node)];
    const name = tree.name(node).text;
    if (leaf !== undefined) {
      const isRaw = leaf === 'text' && (tree.extra[node] & ValueFlag.Raw) !== 0;
      yield { kind: isRaw ? 'raw' : leaf, name, value: tree.value(node), node };
    } else if (tree.kind(node) === Kind.Element) {
      open.push(node);
      yield { kind: 'start', name, value: '', node };
    }
    while (open.length > 0 && tree.end[open[open.length - 1]] === node + 1) {
      yield { kind: 'end', name: '', value: '', node: open.pop() as number };
    }
  }
}

export const isText = ({ kind }: Pick<Part, 'kind'>): boolean => kind === 'text' || kind === 'raw';

/** The attributes that follow the start tag at `index`. */
export function attributesAfter(parts: readonly Part[], index: number): Part[] {
  let end = index + 1;
  while (parts[end]?.kind === 'attribute') end++;
  return parts.slice(index + 1, end);
}

/** The last one set wins, and a prefix may have been changed since. */
export function attributeNamed(attributes: readonly Part[], name: string): Part | undefined {
  const local = (written: string): string => written.slice(written.indexOf(':') + 1).toLowerCase();
  return (
    attributes.findLast((part) => part.name === name) ?? attributes.findLast((part) => local(part.name) === local(name))
  );
}

/** Pairs each node of the tree that was built from `parts` with the origin of its part, or of its first. */
export function* originsOfTree(tree: Tree, root: number, parts: readonly Part[]): Generator<[number, Origin]> {
  let index = 0;
  let attributes: Part[] = [];
  for (const built of partsOfNode(tree, root)) {
    const part = built.kind === 'attribute' ? attributeNamed(attributes, built.name) : parts[index];
    if (part !== undefined && built.kind !== 'end') yield [built.node, part.origin];
    if (built.kind === 'attribute') continue;
    if (built.kind === 'start') attributes = attributesAfter(parts, index);
    index += built.kind === 'start' ? 1 + attributes.length : 1;
    while (isText(built) && index < parts.length && isText(parts[index])) index++;
  }
}
