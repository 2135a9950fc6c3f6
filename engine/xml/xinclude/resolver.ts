import { shown } from '../../base/characters.js';
import { warningOf, XsltError } from '../../base/errors.js';
import { limitExceeded } from '../../base/limits.js';
import type { Resource } from '../../base/resource.js';
import { Kind } from '../../tree/kind.js';
import { baseUriOf, originOf, placeOf } from '../../tree/location.js';
import type { Tree } from '../../tree/tree.js';
import { readDocument } from '../document.js';
import { isUnavailable } from '../dtd/dtd.js';
import { childrenOf } from '../elements.js';
import { placed } from '../place.js';
import type { ReadOptions } from '../scanner.js';
import { readSourceText } from '../source-text.js';
import { type Directive, includeError, readDirective, typesOf } from './directive.js';
import { merge, type Replacement } from './merge.js';
import { readPlainText } from './plain-text.js';
import { evaluatePointer } from './pointer.js';

interface IncludedFile {
  readonly root: number;
  /** Known once its own inclusions have been resolved. */
  hasIncludes?: boolean;
  /** The root of its copy with those inclusions in place, made when a pointer needs it. */
  merged?: number;
}

/** Works out what takes the place of each xi:include, and reads the files for that into the tree, each once. */
export class Resolver {
  readonly replacements = new Map<number, Replacement>();
  private readonly includeTypes: number[];
  private readonly fallbackTypes: number[];
  private readonly files = new Map<string, IncludedFile>();
  private readonly loaded = new Map<string, Resource>();
  /** The xi:include elements that are being resolved, outermost first. */
  private readonly chain: number[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly options: ReadOptions,
  ) {
    this.includeTypes = typesOf(tree, 'include');
    this.fallbackTypes = typesOf(tree, 'fallback');
  }

  /** Returns whether the document includes anything. */
  resolveDocument(root: number): boolean {
    return this.resolveFile(root).hasIncludes === true;
  }

  private resolveFile(root: number): IncludedFile {
    const file: IncludedFile = { root };
    this.files.set(this.tree.documentOf(root).uri, file);
    file.hasIncludes = this.resolveWithin(root);
    return file;
  }

  private resolveWithin(top: number): boolean {
    const { tree } = this;
    const [include, draftInclude] = this.includeTypes;
    const [fallback, draftFallback] = this.fallbackTypes;
    let found = false;
    for (let node = top, end = tree.end[top]; node < end; node++) {
      const type = tree.type[node];
      if (type === fallback || type === draftFallback) {
        throw includeError(tree, node, 'xi:fallback must be a child of xi:include');
      }
      if (type !== include && type !== draftInclude) continue;
      if (!this.replacements.has(node)) this.resolve(node);
      found = true;
      node = tree.end[node] - 1;
    }
    return found;
  }

  private resolve(element: number): void {
    const { tree, chain } = this;
    const { limits } = this.options.environment;
    if (chain.includes(element)) throw includeError(tree, element, 'this xi:include includes itself');
    if (chain.push(element) > limits.importDepth) throw limitExceeded('importDepth', limits, placeOf(tree, element));
    const directive = readDirective(tree, element);
    let replacement: Replacement | XsltError;
    try {
      replacement = this.acquire(directive);
    } catch (error) {
      throw placed(error, { place: () => placeOf(tree, element) });
    }
    if (replacement instanceof XsltError) {
      const { fallback, href } = directive;
      const message = `cannot include ${href === '' ? 'from this document' : shown(href)}: ${replacement.message}`;
      if (fallback === undefined) throw includeError(tree, element, message, replacement);
      // White space cannot stand beside a root element.
      const isTop = tree.kind(tree.parent[element]) === Kind.Root;
      const isBlank = (node: number) => tree.kind(node) === Kind.Text && tree.value(node).trim() === '';
      replacement = this.resolved(childrenOf(tree, fallback).filter((node) => !(isTop && isBlank(node))));
    }
    this.replacements.set(element, replacement);
    chain.pop();
  }

  private resolved(nodes: number[]): number[] {
    for (const node of nodes) this.resolveWithin(node);
    return nodes;
  }

  /** Returns the errors for which there may be a fallback (section 4.4), and throws the rest. */
  private acquire(directive: Directive): Replacement | XsltError {
    const { tree } = this;
    const { element, href, pointer } = directive;
    const own = tree.documentOf(element);
    if (href === '' && !directive.isText) return this.select(directive, own.root, true);
    const referrers = [...new Set(this.chain.flatMap((outer) => [tree.documentOf(outer).uri, originOf(tree, outer)]))];
    const resource = this.load(directive, referrers);
    if (resource instanceof XsltError) return resource;
    if (directive.isText) return readPlainText(resource, directive.encoding);
    if (resource.uri === own.uri && pointer !== undefined) return this.select(directive, own.root, true);
    const file = this.fileOf(resource, referrers, directive.fallback !== undefined);
    if (file instanceof XsltError) return file;
    if (file.hasIncludes === undefined) {
      throw includeError(tree, element, `${shown(href)} includes itself, directly or through other files`);
    }
    if (pointer === undefined) return childrenOf(tree, file.root);
    if (file.hasIncludes) file.merged ??= merge(tree, file.root, this.replacements, this.options.budget).root;
    return this.select(directive, file.merged ?? file.root, false);
  }

  private load({ element, href, isText }: Directive, referrers: string[]): Resource | XsltError {
    const { environment, budget } = this.options;
    const base = baseUriOf(this.tree, element);
    const key = JSON.stringify([href, base, referrers, isText]);
    let resource = this.loaded.get(key);
    try {
      resource ??= environment.loader.load({ href, base, referrers, purpose: isText ? 'text' : 'xinclude' });
    } catch (error) {
      if (isUnavailable(error)) return error;
      throw error;
    }
    if (isText) budget.countFile(resource.uri, resource.bytes.length);
    this.loaded.set(key, resource);
    return resource;
  }

  private fileOf(resource: Resource, referrers: string[], hasFallback: boolean): IncludedFile | XsltError {
    const { uri, bytes } = resource;
    const known = uri === '' ? undefined : this.files.get(uri);
    if (known !== undefined) return known;
    this.options.budget.countFile(uri, bytes.length);
    const { environment } = this.options;
    let root: number;
    try {
      root = readDocument(this.tree, readSourceText(resource, environment, false), { ...this.options, referrers });
    } catch (error) {
      const isMalformed = error instanceof XsltError && error.code.startsWith('XML_');
      if (!isMalformed || !hasFallback || !environment.habits.recovery.malformedIncludes) throw error;
      environment.report(warningOf(error, uri));
      return error;
    }
    return this.resolveFile(root);
  }

  private select({ element, pointer = '' }: Directive, root: number, isOwn: boolean): number[] | XsltError {
    const { tree } = this;
    const selected = evaluatePointer(tree, root, pointer, this.options.environment);
    if (selected instanceof XsltError) return selected;
    if (selected.some((node) => tree.kind(node) >= Kind.Attribute)) {
      throw includeError(tree, element, 'the xpointer selects an attribute or a namespace, which cannot be included');
    }
    const nodes = selected.flatMap((node) => (node === root ? childrenOf(tree, root) : node));
    return isOwn ? this.resolved(nodes) : nodes;
  }
}
