import { Kind } from '../tree/kind.js';
import type { Tree } from '../tree/tree.js';

export function attributeOf(tree: Tree, element: number, local: string, uri = ''): string | undefined {
  for (let attribute = element + tree.size[element]; attribute > element; attribute--) {
    const name = tree.name(attribute);
    if (name.local === local && name.uri === uri) return tree.value(attribute);
  }
  return undefined;
}

export function childrenOf(tree: Tree, parent: number): number[] {
  const children: number[] = [];
  for (let child = parent + 1 + tree.size[parent]; child < tree.end[parent]; child = tree.end[child])
    children.push(child);
  return children;
}

export function childElements(tree: Tree, parent: number): number[] {
  return childrenOf(tree, parent).filter((child) => tree.kind(child) === Kind.Element);
}

/** `position` counts from 1. */
export function childElementAt(tree: Tree, parent: number, position: number): number | undefined {
  let passed = 0;
  for (let child = parent + 1 + tree.size[parent]; child < tree.end[parent]; child = tree.end[child]) {
    if (tree.kind(child) === Kind.Element && ++passed === position) return child;
  }
  return undefined;
}
