import type { EditorState } from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';
import { attributesOf, nameOf, topOf } from './syntax.js';

/** A top-level element of a stylesheet, by its local name. */
export interface Declaration {
  readonly kind: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly element: SyntaxNode;
  readonly state: EditorState;
}

export const localOf = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The prefixes that an element and its ancestors declare. */
export function prefixesAt(state: EditorState, element: SyntaxNode | null): Map<string, string> {
  const prefixes = new Map<string, string>();
  for (let above = element; above?.name === 'Element'; above = above.parent) {
    for (const [name, uri] of attributesOf(state, above)) {
      if (name.startsWith('xmlns:') && !prefixes.has(localOf(name))) prefixes.set(localOf(name), uri);
    }
  }
  return prefixes;
}

export function declarationsOf(modules: readonly EditorState[]): Declaration[] {
  return modules.flatMap((state) =>
    (topOf(state).getChild('Element')?.getChildren('Element') ?? []).map((element) => ({
      kind: localOf(nameOf(state, element)),
      attributes: attributesOf(state, element),
      element,
      state,
    })),
  );
}

/** The global parameters, by expanded name, each with its default as it is written. */
export function parametersOf(modules: readonly EditorState[]): { name: string; select?: string }[] {
  return declarationsOf(modules).flatMap(({ kind, attributes, element, state }) => {
    const name = attributes.get('name');
    if (kind !== 'param' || !name) return [];
    const uri = name.includes(':') ? prefixesAt(state, element).get(name.split(':')[0]) : undefined;
    return { name: uri === undefined ? name : `{${uri}}${localOf(name)}`, select: attributes.get('select') };
  });
}
