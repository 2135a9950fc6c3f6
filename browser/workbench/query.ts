import { Kind, Tree } from '../../engine/documents.js';
import { extensionNames } from '../../engine/presets.js';
import { bindingsOf, defaultNamespaceHint, evaluateXPath } from '../../engine/query.js';
import { Locator } from '../../engine/tracing/locator.js';
import type { Xslt3 } from './compilers.js';
import { environmentOf, nameOf, noteOfError, sourceOf } from './inputs.js';
import type { Answer, QueryRequest, SourceName } from './protocol.js';

const MOST_MATCHES = 1000;
const LONGEST_TEXT = 200;

function namesIn(tree: Tree, root: number): SourceName[] {
  const names = new Map<number, SourceName>();
  for (let node = root; node < tree.end[root]; node++) {
    const kind = tree.kind(node);
    if ((kind !== Kind.Element && kind !== Kind.Attribute) || names.has(tree.type[node])) continue;
    const { local, uri } = tree.name(node);
    names.set(tree.type[node], { isAttribute: kind === Kind.Attribute, local, uri });
  }
  return [...names.values()];
}

/** A stylesheet that is being typed is often not well-formed, so only its first tag is looked at. */
function isLater({ stylesheet, compat }: QueryRequest): boolean {
  const top = /<(?![?!])[^>]*/.exec(stylesheet?.text.replace(/<!--.*?(?:-->|$)/gs, '') ?? '')?.[0] ?? '';
  return compat === undefined && Number(/[\s:]version\s*=\s*["']([^"']*)/.exec(top)?.[1]) >= 2;
}

/** Evaluates an expression on the source, and says what names it could use. */
export function query(request: QueryRequest, xslt3: Xslt3): Answer {
  const { expression } = request;
  const environment = environmentOf(request, () => {});
  const tree = new Tree(undefined, environment.limits);
  const signatures = isLater(request) ? xslt3().signatures() : undefined;
  let known: Answer = { names: [], namespaces: [], functions: extensionNames(), signatures };
  try {
    const root = sourceOf(request).read(tree, environment);
    const namespaces = bindingsOf(tree, root);
    known = { ...known, names: namesIn(tree, root), namespaces: [...namespaces] };
    if (expression.trim() === '') return known;
    const value = evaluateXPath(tree, root, expression, { environment, namespaces });
    if (typeof value !== 'object') {
      const text = typeof value === 'number' ? environment.habits.numberToString(value) : `${value}`;
      return { ...known, value: { type: typeof value, text } };
    }
    const locator = new Locator(tree);
    const matches = value.slice(0, MOST_MATCHES).map((node) => {
      const location = locator.locate(node);
      return { ...location, uri: nameOf(location.uri), text: tree.stringValue(node).trim().slice(0, LONGEST_TEXT) };
    });
    const hint = value.length === 0 ? defaultNamespaceHint(tree, root, expression, namespaces) : undefined;
    return { ...known, matches, count: value.length, note: hint ? { kind: 'warning', text: hint } : undefined };
  } catch (error) {
    return { ...known, note: noteOfError(error) };
  }
}
