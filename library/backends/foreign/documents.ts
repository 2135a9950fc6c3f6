/** How the other two engines get documents: through our loader and our parser. */

import { type Binding, type DocumentSource, Kind, Scope, Tree, xmlSource } from '../../../engine/documents.js';
import type { Reference } from '../../../engine/host.js';
import type { RunEnvironment } from '../../../engine/run.js';

export interface ParsedDocument {
  readonly uri: string;
  readonly tree: Tree;
  readonly root: number;
}

export function readDocument(source: DocumentSource, environment: RunEnvironment): ParsedDocument {
  const tree = new Tree(undefined, environment.limits);
  return { uri: source.uri, tree, root: source.read(tree, environment) };
}

export function loadDocument(reference: Reference, environment: RunEnvironment): ParsedDocument {
  const role = reference.purpose === 'stylesheet' ? 'stylesheet' : 'document';
  return readDocument(xmlSource(environment.loader.load(reference), role), environment);
}

export function childrenOf(tree: Tree, parent: number): number[] {
  const children: number[] = [];
  for (let child = parent + 1 + tree.size[parent]; child < tree.end[parent]; child = tree.end[child]) {
    children.push(child);
  }
  return children;
}

export function elementsIn(tree: Tree, parent: number): number[] {
  return childrenOf(tree, parent).filter((child) => tree.kind(child) === Kind.Element);
}

export function attributeOf(tree: Tree, element: number, name: string): string | undefined {
  for (let attribute = element + 1; attribute <= element + tree.size[element]; attribute++) {
    if (tree.name(attribute).text === name) return tree.value(attribute);
  }
  return undefined;
}

/** The namespace declarations of an element, as the names and values of attributes. */
export function declarationsOf(tree: Tree, element: number): Binding[] {
  const parent = tree.parent[element];
  const outer = tree.kind(parent) === Kind.Element ? tree.scope(parent) : Scope.EMPTY;
  const declared = new Map(tree.scope(element).declaredSince(outer));
  return [...declared].map(([prefix, uri]) => [prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri]);
}
