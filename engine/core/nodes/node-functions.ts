import { Kind } from '../../tree/kind.js';
import { XML_NAMESPACE } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';
import { attributeOfType } from './axes.js';

/** lang() */
export function hasLanguage(tree: Tree, node: number, wanted: string): boolean {
  const type = tree.names.type(Kind.Attribute, 'lang', XML_NAMESPACE);
  for (let holder = node; holder !== 0; holder = tree.parent[holder]) {
    const attribute = attributeOfType(tree, holder, type);
    if (attribute !== 0) return `${tree.value(attribute)}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
  }
  return false;
}

export function generateId(node: number): string {
  return node === 0 ? '' : `id${node}`;
}
