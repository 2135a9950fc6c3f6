import { limitExceeded } from '../base/limits.js';
import { Kind } from '../tree/kind.js';
import { Scope } from '../tree/scope.js';
import { SCHEMA_NAMESPACE } from '../xdm/atomic-types.js';
import type { DocumentSource } from '../xml/document-source.js';
import { xmlSource } from '../xml/parse.js';
import { STANDARD_PREFIXES } from '../xpath3/check/built-ins.js';
import { type Level, type Preparation, StyleElement } from '../xslt3/read/element.js';
import type { ModuleDocuments } from '../xslt3/read/modules.js';
import { isKind, ofKind, SCHEMATRON_NAMESPACES, SchemaElement } from './element.js';
import { invalidSchema } from './schema.js';

/** The version of XSLT for each query binding. */
const VERSIONS: ReadonlyMap<string, number> = new Map([
  ...['xslt', 'xslt1', 'exslt', 'xpath'].map((name) => [name, 1] as const),
  ...['xslt2', 'xpath2'].map((name) => [name, 2] as const),
  ...['xslt3', 'xpath3', 'xpath31'].map((name) => [name, 3] as const),
]);

/** Files that each include the next twice would otherwise be read a number of times that doubles with the depth. */
const MOST_INCLUSIONS = 100_000;

const extended = (scope: Scope, bindings: Iterable<readonly [string, string]>): Scope =>
  [...bindings].reduce((outer, [prefix, uri]) => new Scope(outer, prefix, uri), scope);

const USUAL = extended(Scope.EMPTY, [...STANDARD_PREFIXES, ['xs', SCHEMA_NAMESPACE]]);

/** Reads the elements of a schema, through `include` and `extends href`. */
export class SchemaReader {
  readonly top: SchemaElement;
  /** The children of `top`. */
  readonly parts: StyleElement[];
  /** What the `ns` elements declare. */
  readonly namespaces = new Map<string, string>();
  private readonly scopes = [new Map<Scope, Scope>(), new Map<Scope, Scope>()];
  private readonly targets = new Map<string, number>();
  private inclusions = 0;

  constructor(
    source: DocumentSource,
    private readonly documents: ModuleDocuments,
    private readonly prepareXslt: Preparation,
    level: Level,
  ) {
    const top = this.element(documents.elementOf(source), undefined, level);
    if (!isKind(top, 'schema'))
      throw top.placed(invalidSchema(`Schematron starts with the element "schema", not ${top.name.text}`));
    const binding = top.word('queryBinding')?.toLowerCase() || 'xslt';
    top.version =
      VERSIONS.get(binding) ??
      top.refuse(`the query binding "${binding}" is not supported`, 'queryBinding', 'use xslt, xslt2 or xslt3');
    this.top = top;
    const parts = this.expand(top, level).filter((part) => typeof part !== 'string');
    for (const each of ofKind(parts, 'ns')) {
      const prefix = each.required('prefix').trim();
      if (prefix !== '') this.namespaces.set(prefix, each.required('uri').trim());
    }
    this.prepare(top);
    this.parts = parts.filter(this.prepare);
  }

  /** Elements and text. Variables of different levels may have the same name. */
  content(element: StyleElement, level = element.level): (StyleElement | string)[] {
    return this.expand(element, level).filter((child) => typeof child === 'string' || this.prepare(child));
  }

  elements(element: StyleElement, level?: Level): StyleElement[] {
    return this.content(element, level).filter((child) => typeof child !== 'string');
  }

  /** The same element in the place of one that refers to it, whose placeholders it then has. */
  within(parent: SchemaElement, { node }: SchemaElement): SchemaElement {
    const element = this.element(node, parent, parent.level);
    this.prepare(element);
    return element as SchemaElement;
  }

  /** Counts one more inclusion, and refuses that of an element within itself. */
  enter(reference: SchemaElement, node: number, attribute: string): void {
    const { limits } = this.documents.environment;
    let depth = 0;
    for (let above = reference.parent; above !== undefined; above = above.parent, depth++) {
      if (above.node === node) reference.refuse(`"${reference.word(attribute)}" is part of itself`, attribute);
    }
    if (++this.inclusions > MOST_INCLUSIONS || depth > 2 * limits.importDepth)
      throw reference.placed(limitExceeded('importDepth', limits));
  }

  /** In Schematron's own attributes, `ns` comes before xmlns. In embedded XSLT, it comes after. */
  private readonly prepare: Preparation = (element) => {
    const isOwn = element instanceof SchemaElement;
    const known = this.scopes[Number(isOwn)];
    const written = element.tree.scope(element.node);
    if (!known.has(written)) {
      const lists = [this.namespaces, written.bindings];
      known.set(written, (isOwn ? lists.reverse() : lists).reduce(extended, USUAL));
    }
    element.scope = known.get(written) as Scope;
    return isOwn || this.prepareXslt(element);
  };

  private element(node: number, parent: StyleElement | undefined, level: Level): StyleElement {
    const { tree } = this.documents;
    const Element = SCHEMATRON_NAMESPACES.includes(tree.name(node).uri) ? SchemaElement : StyleElement;
    return new Element(tree, node, parent, level, this.prepare);
  }

  private expand(parent: StyleElement, level: Level): (StyleElement | string)[] {
    const { tree, node } = parent;
    const content: (StyleElement | string)[] = [];
    for (let child = node + 1 + tree.size[node]; child < tree.end[node]; child = tree.end[child]) {
      if (tree.kind(child) === Kind.Text) content.push(tree.value(child));
      else if (tree.kind(child) === Kind.Element)
        for (const each of this.resolve(this.element(child, parent, level))) content.push(each);
    }
    return content;
  }

  private resolve(element: StyleElement): (StyleElement | string)[] {
    if (!isKind(element, 'include', 'extends') || (element.kind === 'extends' && !element.has('href')))
      return [element];
    const node = this.target(element);
    this.enter(element, node, 'href');
    const target = this.element(node, element, element.level);
    const givesContent = element.kind === 'extends' || isKind(target, 'schema', 'library');
    return givesContent ? this.expand(target, element.level) : this.resolve(target);
  }

  private target(reference: SchemaElement): number {
    const { documents, targets } = this;
    const { baseUri: base, moduleUri } = reference;
    const written = reference.required('href').trim();
    const key = `${moduleUri} ${base} ${written}`;
    const [href, id = ''] = written.split('#');
    const load = (): DocumentSource =>
      (href === '' && documents.sources.get(moduleUri)) ||
      xmlSource(
        documents.environment.loader.load({ href, base, referrers: [moduleUri], purpose: 'stylesheet' }),
        'stylesheet',
      );
    if (!targets.has(key))
      targets.set(
        key,
        reference.reading('href', () => documents.elementOf(load(), id)),
      );
    return targets.get(key) as number;
  }
}
