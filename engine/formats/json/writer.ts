import { shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { unescapeName } from '../../base/escaped-names.js';
import { addToGroup } from '../../base/lists.js';
import { Kind, ValueFlag } from '../../tree/kind.js';
import { placeOf } from '../../tree/location.js';
import { Scope } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import { type JsonMapping, type JsonOptions, jsonMapping, roleOf } from './options.js';

/** A JSON value. A number is an element that has not been looked into yet. */
type Draft = string | number | Draft[] | Map<string, Draft>;

const WHITE_SPACE = /^[ \t\r\n]*$/;
/** Indenting further would make the text of a very deep document quadratic in size. */
const DEEPEST_INDENT = 64;

/** Says what JSON value an element stands for, one level at a time. */
class Drafter {
  constructor(
    private readonly tree: Tree,
    private readonly mapping: JsonMapping,
    /** The outermost node that is written. */
    private readonly top: number,
  ) {}

  /** `{ "name": value }` for a document or an element; just the value for the element that `root` names. */
  whole(): Draft {
    const { tree, top, mapping } = this;
    if (tree.kind(top) > Kind.Element) return tree.value(top);
    const draft = tree.kind(top) === Kind.Root ? this.valueOf(top) : new Map([[this.keyOf(top), top]]);
    if (typeof draft === 'string' || draft.size !== 1) return draft;
    const [[key, value]] = draft;
    const [only, second] = [value].flat();
    if (second !== undefined) return draft;
    return key === mapping.root ? only : draft.set(key, only);
  }

  valueOf(parent: number): string | Map<string, Draft> {
    const { tree, mapping } = this;
    const children = new Map<string, number[]>();
    let text = '';
    let cdata = '';
    for (let child = parent + 1 + tree.size[parent]; child < tree.end[parent]; child = tree.end[child]) {
      if (tree.kind(child) === Kind.Text) {
        text += tree.value(child);
        if (mapping.writesCdata && tree.extra[child] & ValueFlag.Cdata) cdata += tree.value(child);
      } else if (tree.kind(child) === Kind.Element) {
        addToGroup(children, this.keyOf(child), child);
      }
    }
    const members = this.attributesOf(parent);
    if (members.size === 0 && children.size === 0 && cdata === '') return text;
    if (cdata !== '' && cdata === text) members.set(mapping.cdataKey, text);
    else if (children.size === 0 ? text !== '' : !WHITE_SPACE.test(text)) members.set(mapping.textKey, text);
    for (const [key, elements] of children) {
      if (members.has(key)) throw this.clash(key, elements[0]);
      members.set(key, elements.length > 1 || mapping.arrays.has(key) ? elements : elements[0]);
    }
    return members;
  }

  private attributesOf(element: number): Map<string, Draft> {
    const { tree, mapping } = this;
    const attributes = new Map<string, Draft>();
    if (tree.kind(element) === Kind.Root) return attributes;
    const mark = mapping.attributePrefix ?? '';
    const outer = tree.kind(tree.parent[element]) === Kind.Root ? Scope.EMPTY : tree.scope(tree.parent[element]);
    const scope = tree.scope(element);
    for (const [prefix, uri] of element === this.top ? scope.bindings : scope.declaredSince(outer)) {
      attributes.set(prefix === '' ? `${mark}xmlns` : `${mark}xmlns:${prefix}`, uri);
    }
    for (let attribute = element + 1; attribute <= element + tree.size[element]; attribute++) {
      const key = mark + this.spelling(attribute);
      if (attributes.has(key) || (mark !== '' && roleOf(key, mapping) !== 'attribute'))
        throw this.clash(key, attribute);
      attributes.set(key, tree.value(attribute));
    }
    const { attributesKey } = mapping;
    return attributesKey === undefined || attributes.size === 0 ? attributes : new Map([[attributesKey, attributes]]);
  }

  private spelling(node: number): string {
    const { prefix, local } = this.tree.name(node);
    return prefix === '' ? unescapeName(local) : `${prefix}:${unescapeName(local)}`;
  }

  private keyOf(element: number): string {
    const key = this.spelling(element);
    const role = roleOf(key, this.mapping);
    // `_x0040_graph` was `"@graph": [...]`, and is so again.
    if (role === 'element' || (role === 'attribute' && key !== this.tree.name(element).text)) return key;
    throw this.clash(key, element);
  }

  private clash(key: string, node: number): XsltError {
    const message = `the name ${shown(this.tree.name(node).text)} would be the JSON key "${shown(key)}", which is taken`;
    return new XsltError('OUTPUT_INVALID', message, { ...placeOf(this.tree, node), hint: 'choose other special keys' });
  }
}

/** A document or element as JSON text; any other node as a JSON string. It does not recurse. */
export function treeToJson(tree: Tree, node: number, options?: JsonOptions, indent = true): string {
  const drafter = new Drafter(tree, jsonMapping(options), node);
  const open: { entries: Iterator<[string | number, Draft]>; close: string; isEmpty: boolean }[] = [];
  const newLine = (): string => (indent ? `\n${'  '.repeat(Math.min(open.length, DEEPEST_INDENT))}` : '');

  function start(draft: Draft): string {
    const value = typeof draft === 'number' ? drafter.valueOf(draft) : draft;
    if (typeof value === 'string') return JSON.stringify(value);
    open.push({ entries: value.entries(), close: Array.isArray(value) ? ']' : '}', isEmpty: true });
    return Array.isArray(value) ? '[' : '{';
  }

  let json = start(drafter.whole());
  for (let container = open.at(-1); container !== undefined; container = open.at(-1)) {
    const next = container.entries.next();
    if (next.done) {
      open.pop();
      json += newLine() + container.close;
      continue;
    }
    const [key, value] = next.value;
    json += container.isEmpty ? newLine() : `,${newLine()}`;
    container.isEmpty = false;
    if (typeof key === 'string') json += JSON.stringify(key) + (indent ? ': ' : ':');
    json += start(value);
  }
  return json;
}
