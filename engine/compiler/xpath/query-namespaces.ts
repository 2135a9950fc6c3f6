import { NAME_PART, NAME_START } from '../../base/characters.js';
import { isMistyped } from '../../base/likeness.js';
import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';

/** A document's prefixes, each as it is first declared, and `_` for its first default namespace. */
export function bindingsOf(tree: Tree, root: number): Map<string, string> {
  const bindings = new Map<string, string>();
  const seen = new Set<number>();
  let defaultNamespace: string | undefined;
  for (let node = root + 1; node < tree.end[root]; node++) {
    if (tree.kind(node) !== Kind.Element || seen.has(tree.extra[node])) continue;
    seen.add(tree.extra[node]);
    for (const [prefix, uri] of tree.scope(node).declaredSince(tree.scope(tree.parent[node]))) {
      if (prefix === '') defaultNamespace ||= uri;
      else if (!bindings.has(prefix)) bindings.set(prefix, uri);
    }
  }
  if (defaultNamespace && !bindings.has('_')) bindings.set('_', defaultNamespace);
  return bindings;
}

/** The names without a prefix that an expression uses for elements. */
function bareNames(expression: string): Set<string> {
  const name = `[${NAME_START}][${NAME_PART}]*`;
  const token = new RegExp(
    `"[^"]*"|'[^']*'|(@\\s*|\\$|attribute\\s*::\\s*)?(${name}(?::(?:${name}|\\*))?)(\\s*(?:\\(|::))?`,
    'gu',
  );
  const tests = [...expression.matchAll(token)].filter(([, before, name, after]) => name && !before && !after);
  return new Set(tests.map(([, , name]) => name));
}

/** Explains a query that found nothing, if it asks for a name that the document has only in a default namespace. */
export function defaultNamespaceHint(
  tree: Tree,
  root: number,
  expression: string,
  namespaces: ReadonlyMap<string, string>,
): string | undefined {
  const wanted = bareNames(expression);
  const missed = new Map<string, string>();
  for (let node = root + 1; node < tree.end[root] && wanted.size > 0; node++) {
    const { prefix, local, uri } = tree.name(node);
    if (tree.kind(node) !== Kind.Element || prefix !== '' || !wanted.has(local)) continue;
    if (uri === '') wanted.delete(local);
    else if (!missed.has(local)) missed.set(local, uri);
  }
  const local = [...wanted].find((each) => missed.has(each));
  if (local === undefined) return undefined;
  const uri = missed.get(local);
  const prefix = namespaces.get('_') === uri ? '_' : [...namespaces].find(([, bound]) => bound === uri)?.[0];
  const remedy = prefix === undefined ? 'bind a prefix to it (--ns) and use that' : `write ${prefix}:${local}`;
  return `${local} matches nothing, because in the document it is in the default namespace ${uri}: ${remedy}`;
}

/** Explains a query that found nothing, if it uses a namespace that the document lacks and has one very like. */
export function mistypedNamespaceHint(
  own: ReadonlyMap<string, string>,
  expression: string,
  given: Readonly<Record<string, string>> = {},
): string | undefined {
  const present = [...own.values()];
  for (const [prefix, uri] of Object.entries(given)) {
    if (!expression.includes(`${prefix}:`) || present.includes(uri)) continue;
    const near = present.find((each) => isMistyped(uri, each));
    if (near === undefined) continue;
    return `${prefix}: matches nothing, because it stands for "${uri}" where the document has "${near}": make the two the same`;
  }
  return undefined;
}
