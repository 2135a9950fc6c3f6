/* The namespace declarations that libxslt gives a literal result element. */

import type { StyleElement } from '../../compiler/xslt/element.js';
import { ownDeclarations } from '../../core/nodes/axes.js';
import { tokensOf } from '../../core/values/strings.js';
import { Kind } from '../../tree/kind.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import type { Binding } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';

const EXCLUDE = 'exclude-result-prefixes';

/** The namespaces that xsl:exclude-result-prefixes names, each with the range of nodes in which it holds. */
interface LocalExclusion {
  readonly uri: string | undefined;
  readonly start: number;
  readonly end: number;
}

/** libxslt excludes a prefixed declaration by moving it to the module's root, where it may well be inherited. */
class Module {
  private readonly local: LocalExclusion[] = [];
  /** The declarations that only xsl:exclude-result-prefixes moved, last first. */
  readonly moved: Binding[] = [];

  constructor(private readonly top: StyleElement) {
    const { tree, node: first } = top;
    const exclude = tree.names.type(Kind.Attribute, EXCLUDE, XSLT_NAMESPACE);
    for (let node = first; node < tree.end[first]; node++) {
      if (tree.type[node] === exclude) this.local.push(...exclusionsIn(tree, node));
    }
    for (let node = first + 1; this.local.length > 0 && node < tree.end[first]; node++) {
      if (tree.kind(node) !== Kind.Element) continue;
      for (const binding of ownDeclarations(tree, node)) if (this.isMoved(node, binding)) this.moved.unshift(binding);
    }
  }

  declarationsOn(node: number): Binding[] {
    const written = ownDeclarations(this.top.tree, node);
    return node === this.top.node ? written : written.filter((binding) => !this.isMoved(node, binding));
  }

  private isMoved(node: number, [prefix, uri]: Binding): boolean {
    if (prefix === '') return false;
    return (
      this.top.excluded.has(uri) || this.local.some((each) => each.uri === uri && each.start <= node && node < each.end)
    );
  }
}

function exclusionsIn(tree: Tree, attribute: number): LocalExclusion[] {
  const start = tree.parent[attribute];
  const prefixes = tokensOf(tree.value(attribute));
  const uris = prefixes.map((prefix) => tree.scope(start).lookup(prefix === '#default' ? '' : prefix));
  return uris.map((uri) => ({ uri, start, end: tree.end[start] }));
}

const modules = new WeakMap<StyleElement, Module>();

function moduleOf(element: StyleElement): Module {
  let top = element;
  while (top.parent !== undefined) top = top.parent;
  const module = modules.get(top) ?? new Module(top);
  modules.set(top, module);
  return module;
}

/** What the children of a template are given. `extensions` holds prefixes. */
function inheritedFrom({ node, parent, excluded, extensions }: StyleElement, module: Module): Binding[] {
  const outer = parent === undefined ? [] : [...module.moved, ...module.declarationsOn(parent.node)];
  return [...module.declarationsOn(node), ...outer].filter(
    ([prefix, uri]) => !excluded.has(uri) && (prefix === '' || !extensions.has(prefix)),
  );
}

/** Its own declarations, then its name's, then, only for a child of xsl:template, those of the template and the root. */
export function libxsltLiteralNamespaces(element: StyleElement): Binding[] {
  const { node, name, parent } = element;
  const module = moduleOf(element);
  const needed: Binding[] = name.uri === '' ? [] : [[name.prefix, name.uri]];
  const inherited = parent?.is('template') ? inheritedFrom(parent, module) : [];
  return [...module.declarationsOn(node), ...needed, ...inherited]
    .filter(([, uri]) => uri !== XSLT_NAMESPACE)
    .filter(([prefix], index, all) => all.findIndex(([first]) => first === prefix) === index);
}
