import { Kind, Tree } from '../../engine/documents.js';
import * as css from '../../engine/formats/css/selector.js'; // deferred
import * as json from '../../engine/formats/json/writer.js'; // deferred
import { XsltError } from '../../engine/host.js';
import {
  bindingsOf,
  defaultNamespaceHint,
  mistypedNamespaceHint,
  XPathEvaluator,
  type XPathOptions,
} from '../../engine/query.js';
import { createWriter } from '../../engine/run.js';
import * as later from '../../engine/xslt3/query.js'; // deferred
import { toXsltError } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import { string } from '../options/checks.js';
import type { Settings } from '../options/settings.js';
import type { QueryOptions, QueryResult, Source } from '../options/types.js';
import { Call } from '../sources/call.js';
import { loadSource } from '../sources/source.js';
import { compileSettings } from '../stylesheets/compile.js';
import { decodeResult } from './decode.js';
import { MemoryTarget } from './targets.js';

type Presenter = (tree: Tree, node: number) => string;

const ATTRIBUTE_SPECIALS = /[&<"\t\n\r]/g;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '"': '&quot;' };

function attributeMarkup(tree: Tree, node: number): string {
  const { text } = tree.name(node);
  const name = tree.kind(node) === Kind.Attribute ? text : text === '' ? 'xmlns' : `xmlns:${text}`;
  return `${name}="${tree.value(node).replace(ATTRIBUTE_SPECIALS, (each) => ESCAPES[each] ?? `&#${each.charCodeAt(0)};`)}"`;
}

function markup(tree: Tree, node: number, call: Call): string {
  if (tree.kind(node) >= Kind.Attribute) return attributeMarkup(tree, node);
  const target = new MemoryTarget();
  const indent = call.settings.output?.indent;
  const writer = createWriter(tree, { method: 'xml', omitXmlDeclaration: true, indent }, target, call);
  writer.copy(node);
  writer.finish();
  const text = decodeResult(target.finish(), 'UTF-8');
  // A writer may end a document with a line feed.
  return tree.kind(node) === Kind.Text
    ? tree.value(node).endsWith('\n')
      ? text
      : text.replace(/\n$/, '')
    : text.trimEnd();
}

function presenterFor(as: QueryOptions['as'], call: Call): Presenter {
  if (as === 'xml') return (tree, node) => markup(tree, node, call);
  if (as !== 'json') return (tree, node) => tree.stringValue(node);
  return (tree, node) => json.treeToJson(tree, node, call.settings.options.json, call.settings.output?.indent ?? false);
}

interface Query extends Omit<XPathOptions, 'variables'> {
  readonly tree: Tree;
  readonly root: number;
  readonly xpath: string;
  readonly as: QueryOptions['as'];
  readonly variables: ReadonlyMap<string, string | number | boolean>;
}

function compileOld(query: Query, call: Call): () => QueryResult {
  const { tree, root, xpath, as } = query;
  const evaluator = new XPathEvaluator(tree, tree.documentOf(root).uri, query);
  evaluator.begin(root);
  const evaluate = evaluator.compile(xpath);
  return () => {
    const value = evaluate(root);
    const present = presenterFor(as, call);
    return typeof value === 'object' ? value.map((node) => present(tree, node)) : value;
  };
}

function compileLater(query: Query, call: Call): () => QueryResult {
  const { tree, root, xpath, as } = query;
  const evaluate = later.compileQuery(tree, root, xpath, query);
  const present = presenterFor(as, call);
  const form = { isJson: as === 'json', indent: call.settings.output?.indent === true, limits: call.limits };
  return () => evaluate({ ...form, node: (node) => present(tree, node) });
}

/** The expression stands where a stylesheet would, so a fault in its text is put down to that phase. */
function phased(error: unknown): unknown {
  const isStatic = error instanceof XsltError && /^(XPATH_SYNTAX|UNKNOWN_|STYLESHEET_)/.test(error.code);
  return isStatic ? toXsltError(error, 'stylesheet') : error;
}

/** What is valid XPath 1.0 means what it does there. Anything else is read as 3.1. */
function evaluate(query: Query, call: Call, version: string | undefined): QueryResult {
  let isCompiled = false;
  try {
    const run = (version === '3.0' ? compileLater : compileOld)(query, call);
    isCompiled = true;
    return run();
  } catch (error) {
    // In 1.0, a function with a prefix is missed only when it is called.
    const isInvalid =
      error instanceof XsltError && (isCompiled ? error.code === 'UNKNOWN_FUNCTION' : error.code !== 'LIMIT_EXCEEDED');
    if (version !== undefined || !isInvalid) throw phased(error);
    return evaluate(query, call, '3.0');
  }
}

export function* runQuery(
  source: Source,
  expression: string,
  options: QueryOptions,
  settings: Settings,
): Steps<QueryResult> {
  string(expression, 'the expression');
  const call = new Call(settings, 'source');
  const { document, format } = yield* loadSource(source, 'document', call);
  call.phase = 'stylesheet';
  const xpath = options.css
    ? yield* call.attempt(() => css.cssToXPath(expression, { html: format === 'html' }))
    : expression;
  const { functions, optimize } = compileSettings(settings);
  const variables = new Map(Object.entries(options.variables ?? {}));
  return yield* call.attempt(() => {
    call.phase = 'source';
    const tree = new Tree(undefined, call.limits);
    const root = document.read(tree, call);
    call.phase = 'transform';
    const own = bindingsOf(tree, root);
    const namespaces = new Map([...own, ...Object.entries(options.namespaces ?? {})]);
    const query = { tree, root, xpath, as: options.as, environment: call, namespaces, variables, functions, optimize };
    const value = evaluate(query, call, options.css ? '1.0' : settings.options.xsltVersion);
    const isNothing = typeof value === 'object' ? value.length === 0 : !value;
    const hint =
      isNothing && !options.css
        ? (mistypedNamespaceHint(own, xpath, options.namespaces) ?? defaultNamespaceHint(tree, root, xpath, namespaces))
        : undefined;
    if (hint !== undefined) call.report({ kind: 'warning', text: hint, uri: document.uri || undefined });
    return value;
  });
}
