import { Kind, Tree } from '../../engine/documents.js';
import { type Environment, XsltError } from '../../engine/host.js';
import type { Habits } from '../../engine/presets.js';
import { extensionNames } from '../../engine/presets.js';
import { bindingsOf, defaultNamespaceHint, evaluateXPath } from '../../engine/query.js';
import { Locator } from '../../engine/tracing/locator.js';
import { LACKS_XSLT3, type Xslt3 } from './compilers.js';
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

interface Question {
  readonly tree: Tree;
  readonly root: number;
  readonly expression: string;
  readonly environment: Environment<Habits>;
  readonly namespaces: ReadonlyMap<string, string>;
}

type Found = readonly number[] | NonNullable<Answer['value']>;

function shown(value: string | number | boolean, { environment }: Question): Found {
  return {
    type: typeof value,
    text: typeof value === 'number' ? environment.habits.numberToString(value) : `${value}`,
  };
}

/** Anything but nodes is shown as the command shows it, with an item on each line. */
function evaluateLater(question: Question, xslt3: Xslt3): Found {
  const { tree, root, expression, environment } = question;
  const nodes: number[] = [];
  const textOf = (node: number): string => tree.stringValue(node).slice(0, LONGEST_TEXT);
  const node = (each: number): string => textOf(nodes[nodes.push(each) - 1]);
  const form = { isJson: false, indent: false, limits: environment.limits, node };
  const value = xslt3().compileQuery(tree, root, expression, question)(form);
  if (typeof value !== 'object') return shown(value, question);
  if (value.length === nodes.length && value.every((text, index) => text === textOf(nodes[index]))) return nodes;
  return {
    type: value.length === 1 ? '1 item' : `${value.length} items`,
    text: value.slice(0, MOST_MATCHES).join('\n'),
  };
}

/** As in the command, what is valid XPath 1.0 means what it does there, and anything else is read as 3.1. */
function evaluateEither(question: Question, xslt3: Xslt3): Found {
  try {
    const value = evaluateXPath(question.tree, question.root, question.expression, question);
    return typeof value === 'object' ? value : shown(value, question);
  } catch (error) {
    if (!(error instanceof XsltError && /^(?:XPATH_|UNKNOWN_(?:FUNCTION|PREFIX))/.test(error.code))) throw error;
    return evaluateLater(question, xslt3);
  }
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
    const asked = { tree, root, expression, environment, namespaces };
    const value = signatures === undefined ? evaluateEither(asked, xslt3) : evaluateLater(asked, xslt3);
    if ('text' in value) return { ...known, value };
    const locator = new Locator(tree);
    const matches = value.slice(0, MOST_MATCHES).map((node) => {
      const location = locator.locate(node);
      return { ...location, uri: nameOf(location.uri), text: tree.stringValue(node).trim().slice(0, LONGEST_TEXT) };
    });
    const hint = value.length === 0 ? defaultNamespaceHint(tree, root, expression, namespaces) : undefined;
    return { ...known, matches, count: value.length, note: hint ? { kind: 'warning', text: hint } : undefined };
  } catch (error) {
    if (error === LACKS_XSLT3) throw error;
    return { ...known, note: noteOfError(error) };
  }
}
