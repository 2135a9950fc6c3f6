import { Kind, Tree } from '../../../engine/documents.js';
import { numberToString } from '../../../engine/host.js';
import type { Job, Parameter } from '../../../engine/run.js';
import { childrenOf, elementsIn } from '../foreign/documents.js';
import { bracedName, type Sef, saxon } from './library.js';
import { markupOf } from './markup.js';
import type { Session } from './session.js';

/** How SEF writes the types that a double does not convert to: decimal, integer, float and string. */
const NOT_FROM_DOUBLE = /^[?*+1]?A[DFS]/;

/** The path from a node's root to the node. */
function pathTo(tree: Tree, node: number): string {
  let path = '';
  for (let inner = node; tree.kind(inner) !== Kind.Root; inner = tree.parent[inner]) {
    const kind = tree.kind(inner);
    if (kind === Kind.Attribute) path = `/@*[name() = '${tree.name(inner).text}']`;
    else path = `/node()[${childrenOf(tree, tree.parent[inner]).indexOf(inner) + 1}]${path}`;
  }
  return path;
}

function nodesOf(parameter: Extract<Parameter, { nodes: unknown }>, { environment }: Job): unknown[] {
  const tree = new Tree(undefined, environment.limits);
  const { XPath } = saxon();
  const documents = new Map<number, Node>();
  return parameter.nodes(tree, environment).flatMap((node) => {
    const root = tree.root(node);
    if (!documents.has(root)) {
      const params = { text: markupOf({ tree, root, uri: '' }, false) };
      documents.set(root, XPath.evaluate('parse-xml-fragment($text)', null, { params }) as Node);
    }
    return XPath.evaluate(`.${pathTo(tree, node)}`, documents.get(root) as Node, { resultForm: 'xdm' });
  });
}

/** In saxon-js's codes for types, N starts a node and FA an array. An empty list is no nodes, unless an array is wanted. */
const takesJson = (json: string | undefined, type = ''): boolean =>
  json === '[]' ? /^.?FA/.test(type) : json !== undefined && !/^.?N/.test(type);

/** The values for `stylesheetParams`. A string is untyped, so it is cast to the type that the parameter declares. */
export function parametersFor(job: Job, sef: Sef, source: Node | undefined, session: Session): Record<string, unknown> {
  const globals = (sef.C ?? []).flatMap((component) => component.C ?? []).filter(({ N }) => N === 'globalParam');
  const values: Record<string, unknown> = {};
  for (const [expanded, value] of job.parameters) {
    const name = bracedName(expanded);
    const declared = globals.find((global) => global.name === name);
    if (declared === undefined) continue;
    if (typeof value === 'number' && NOT_FROM_DOUBLE.test(declared.as ?? '')) values[name] = numberToString(value);
    else if (typeof value !== 'object') values[name] = value;
    else if ('nodes' in value && takesJson(value.json, declared.as)) {
      values[name] = saxon().XPath.evaluate('parse-json($json)', null, {
        params: { json: value.json },
        resultForm: 'xdm',
      });
    } else if ('nodes' in value) values[name] = nodesOf(value, job);
    else {
      const [{ tree, root }] = session.modules;
      const prefixes = tree.scope(elementsIn(tree, root)[0]).bindings.filter(([prefix]) => prefix !== '');
      const options = { resultForm: 'xdm', namespaceContext: Object.fromEntries(prefixes) };
      values[name] = saxon().XPath.evaluate(value.xpath, source ?? null, options);
    }
  }
  return values;
}
