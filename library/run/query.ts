import { Kind, Tree } from '../../engine/documents.js';
import * as css from '../../engine/formats/css/selector.js'; // deferred
import * as json from '../../engine/formats/json/writer.js'; // deferred
import { XsltError } from '../../engine/host.js';
import { bindingsOf, defaultNamespaceHint, evaluateXPath, mistypedNamespaceHint } from '../../engine/query.js';
import { createWriter } from '../../engine/run.js';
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

/** The expression stands where a stylesheet would, so a fault in its text is put down to that phase. */
const evaluate: typeof evaluateXPath = (...values) => {
  try {
    return evaluateXPath(...values);
  } catch (error) {
    const isStatic = error instanceof XsltError && /^(XPATH_SYNTAX|UNKNOWN_)/.test(error.code);
    throw isStatic ? toXsltError(error, 'stylesheet') : error;
  }
};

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
  const present = presenterFor(options.as, call);
  const { functions } = compileSettings(settings);
  const variables = new Map(Object.entries(options.variables ?? {}));
  return yield* call.attempt(() => {
    call.phase = 'source';
    const tree = new Tree(undefined, call.limits);
    const root = document.read(tree, call);
    call.phase = 'transform';
    const own = bindingsOf(tree, root);
    const namespaces = new Map([...own, ...Object.entries(options.namespaces ?? {})]);
    const value = evaluate(tree, root, xpath, { environment: call, namespaces, variables, functions });
    const isNothing = typeof value === 'object' ? value.length === 0 : !value;
    const hint =
      isNothing && !options.css
        ? (mistypedNamespaceHint(own, xpath, options.namespaces) ?? defaultNamespaceHint(tree, root, xpath, namespaces))
        : undefined;
    if (hint !== undefined) call.report({ kind: 'warning', text: hint, uri: document.uri || undefined });
    return typeof value === 'object' ? value.map((node) => present(tree, node)) : value;
  });
}
