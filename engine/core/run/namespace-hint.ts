import { isMistyped } from '../../base/likeness.js';
import { Kind } from '../../tree/kind.js';
import type { Name, NameTable } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';
import { splitExpandedName } from '../values/qualified-names.js';

/** Says so when a stylesheet's names match no element only because the source has a default namespace. */
function defaultNamespaceHint(tree: Tree, root: number, tests: readonly string[]): string | undefined {
  let top = root + 1;
  const end = tree.end[root];
  while (top < end && tree.kind(top) !== Kind.Element) top++;
  const { prefix, uri } = tree.name(top < end ? top : 0);
  if (uri === '' || prefix !== '') return undefined;
  const qualifier = `{${uri}}`;
  if (tests.length === 0 || tests.some((test) => test.startsWith(qualifier))) return undefined;
  const unqualified = new Set(tests);
  let missed: string | undefined;
  for (let node = top; node < end; node++) {
    if (tree.kind(node) !== Kind.Element) continue;
    const name = tree.name(node);
    if (name.uri === '' && unqualified.has(name.local)) return undefined;
    if (missed === undefined && name.uri === uri && unqualified.has(name.local)) missed = name.local;
  }
  if (missed === undefined) return undefined;
  const remedy = `declare xmlns:d="${uri}" in the stylesheet and write d:${missed}`;
  return `"${missed}" matches nothing, because the source's elements are in the default namespace ${uri}: ${remedy}`;
}

/** What is known of a table's names. Each is looked at once, so a run that brings no new name does no work. */
interface Survey {
  readonly tests: readonly string[];
  seen: number;
  /** The names that a test misses by a slip in the namespace, each with the test's namespace. */
  readonly missed: Map<Name, string>;
}

const surveys = new WeakMap<NameTable, Survey>();

function nearlyTested(names: NameTable, tests: readonly string[]): Survey['missed'] {
  let survey = surveys.get(names);
  if (survey?.tests !== tests) {
    survey = { tests, seen: 0, missed: new Map() };
    surveys.set(names, survey);
  }
  if (survey.seen === names.all.length) return survey.missed;
  const fresh = names.all.slice(survey.seen);
  survey.seen = names.all.length;
  const rivals = new Map<string, string[]>([['', []]]);
  let tested: string[] | undefined;
  for (const name of fresh) {
    const { uri, local } = name;
    if (!rivals.has(uri)) {
      tested ??= [...new Set(tests.map((test) => splitExpandedName(test)[0]))];
      rivals.set(uri, tested.includes(uri) ? [] : tested.filter((each) => isMistyped(each, uri)));
    }
    for (const written of rivals.get(uri) as string[]) {
      if (tests.includes(`{${written}}${local}`) || tests.includes(`{${written}}*`)) survey.missed.set(name, written);
    }
  }
  return survey.missed;
}

/** Says so when the source has no element in a namespace that the stylesheet tests, but has them in one very like it. */
function mistypedNamespaceHint(tree: Tree, root: number, tests: readonly string[]): string | undefined {
  const missed = nearlyTested(tree.names, tests);
  if (missed.size === 0) return undefined;
  const present = new Set<Name>();
  for (let node = root; node < tree.end[root]; node++)
    if (tree.kind(node) === Kind.Element) present.add(tree.name(node));
  const uris = new Set([...present].map(({ uri }) => uri));
  for (const [name, written] of missed) {
    if (!present.has(name) || uris.has(written)) continue;
    return `"${name.local}" matches nothing, because the stylesheet has the namespace "${written}" where the source has "${name.uri}": make the two the same`;
  }
  return undefined;
}

/** `tests` are the expanded names in the stylesheet's element name tests. */
export const namespaceHint = (tree: Tree, root: number, tests: readonly string[]): string | undefined =>
  mistypedNamespaceHint(tree, root, tests) ?? defaultNamespaceHint(tree, root, tests);
