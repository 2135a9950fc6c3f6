/** Finds the extensions by which a stylesheet for saxon-js reaches JavaScript: `ixsl:` and `js:`. */

import { type DocumentSource, Kind, placeOf, type Tree } from '../../../engine/documents.js';
import type { CompileEnvironment } from '../../../engine/xslt1.js';
import { modulesOf } from '../../backends/foreign/declarations.js';
import { readDocument } from '../../backends/foreign/documents.js';
import type { Need } from './survey.js';

const NAMESPACES = ['http://saxonica.com/ns/interactiveXSLT', 'http://saxonica.com/ns/globalJS'];
const PREFIXED_NAME = /(Q\{[^{}]*\}|(?<![\p{L}\p{N}_.-])[\p{L}_][\p{L}\p{N}_.-]*:)[\p{L}_][\p{L}\p{N}_.-]*/gu;

function nameIn(tree: Tree, node: number): string | undefined {
  const kind = tree.kind(node);
  if (NAMESPACES.includes(tree.name(node).uri)) return tree.name(node).text;
  if (kind !== Kind.Attribute && !(kind === Kind.Text && tree.value(node).includes('{'))) return undefined;
  for (const [name, start] of tree.value(node).matchAll(PREFIXED_NAME)) {
    const uri = start.endsWith('}') ? start.slice(2, -1) : tree.scope(tree.parent[node]).lookup(start.slice(0, -1));
    if (NAMESPACES.includes(uri as string)) return name;
  }
  return undefined;
}

function hasUseWhen(tree: Tree, element: number): boolean {
  for (let node = element + 1; node <= element + tree.size[element]; node++)
    if (tree.name(node).local === 'use-when') return true;
  return false;
}

/** The first use. With `mustRun`, none counts that a `use-when` may leave out. It may throw `ResourcePending`. */
export function interactiveUse(
  main: DocumentSource,
  environment: CompileEnvironment,
  mustRun: boolean,
): Need | undefined {
  for (const { tree, root } of modulesOf(readDocument(main, environment), environment)) {
    for (let node = root + 1; node < tree.end[root]; node++) {
      if (mustRun && tree.kind(node) === Kind.Element && hasUseWhen(tree, node)) {
        node = tree.end[node] - 1;
        continue;
      }
      const what = nameIn(tree, node);
      if (what !== undefined) return { what, ...placeOf(tree, node) };
    }
  }
  return undefined;
}
