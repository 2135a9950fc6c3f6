import { appended, EMPTY_LIST } from '../../base/lists.js';
import { leafHasWords } from '../../core/values/node-text.js';
import { Kind } from '../../tree/kind.js';
import { baseUriOf, originOf } from '../../tree/location.js';
import { type Name, XML_NAMESPACE, XSLT_NAMESPACE } from '../../tree/names.js';
import type { Scope } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import type { Site } from '../xpath/context.js';

/** A module with those that it includes. Levels are numbered so that a level's imports are `lowest` up to its own. */
export interface Level {
  precedence: number;
  readonly lowest: number;
}

const NONE: ReadonlySet<string> = new Set();
const NOT_WHITE_SPACE = /[^ \t\r\n]/;

export function isBlank(text: string): boolean {
  return !NOT_WHITE_SPACE.test(text);
}

function textBetween(tree: Tree, first: number, last: number): string {
  let text = '';
  for (let node = first; node <= last; node++) if (tree.type[node] === Kind.Text) text += tree.value(node);
  return text;
}

/** An element of a stylesheet, with what it inherits. */
export class StyleElement implements Site {
  readonly name: Name;
  readonly scope: Scope;
  forwards: boolean;
  /** The namespaces that literal result elements do not copy, and those of extension elements (see `rootNamesPrefixes`). */
  excluded: ReadonlySet<string>;
  extensions: ReadonlySet<string>;
  private readonly preservesSpace: boolean;

  constructor(
    readonly tree: Tree,
    readonly node: number,
    readonly parent: StyleElement | undefined,
    readonly level: Level,
    /** Text on both sides of a comment is one node, as it is for a stylesheet that has no comments (section 3). */
    private readonly joinsText: boolean,
  ) {
    this.name = tree.name(node);
    this.scope = tree.scope(node);
    this.forwards = parent?.forwards ?? false;
    this.excluded = parent?.excluded ?? NONE;
    this.extensions = parent?.extensions ?? NONE;
    const space = this.attribute('space', XML_NAMESPACE);
    this.preservesSpace = space === undefined ? (parent?.preservesSpace ?? false) : space === 'preserve';
  }

  get moduleUri(): string {
    return originOf(this.tree, this.node);
  }

  get baseUri(): string {
    return baseUriOf(this.tree, this.node);
  }

  /** Whether this is the XSLT element of that name. */
  is(local: string): boolean {
    return this.name.local === local && this.name.uri === XSLT_NAMESPACE;
  }

  attribute(local: string, uri = ''): string | undefined {
    const { tree, node } = this;
    for (let attribute = node + tree.size[node]; attribute > node; attribute--) {
      const name = tree.names.all[tree.label[attribute]];
      if (name.local === local && name.uri === uri) return tree.value(attribute);
    }
    return undefined;
  }

  attributeNames(): Name[] {
    const { tree, node } = this;
    const names: Name[] = [];
    for (let index = 1; index <= tree.size[node]; index++) names.push(tree.names.all[tree.label[node + index]]);
    return names;
  }

  /** Elements and text, with white space stripped (section 3.4). */
  children(): readonly (StyleElement | string)[] {
    const { tree, node, joinsText } = this;
    let children: readonly (StyleElement | string)[] = EMPTY_LIST;
    if (tree.end[node] === node + 1 + tree.size[node]) return children;
    const keepsSpace = this.preservesSpace || this.is('text');
    const end = tree.end[node];
    for (let child = node + 1 + tree.size[node]; child < end; child = tree.end[child]) {
      const kind = tree.kind(child);
      if (kind === Kind.Element)
        children = appended(children, new StyleElement(tree, child, this, this.level, joinsText));
      if (kind !== Kind.Text) continue;
      const first = child;
      let isKept = keepsSpace || leafHasWords(tree, child);
      while (joinsText && child + 1 < end && tree.kind(child + 1) !== Kind.Element) {
        child++;
        isKept ||= tree.type[child] === Kind.Text && leafHasWords(tree, child);
      }
      if (isKept) children = appended(children, textBetween(tree, first, child));
    }
    return children;
  }
}
