import { forbiddenCharacter, isNCName, shown } from '../../base/characters.js';
import { type ErrorDetails, XsltError } from '../../base/errors.js';
import { escapeName } from '../../base/escaped-names.js';
import type { TreeBuilder } from '../../tree/builder.js';
import { Kind, ValueFlag } from '../../tree/kind.js';
import { type Name, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../tree/names.js';
import { Scope } from '../../tree/scope.js';
import { NOT_XML } from '../text.js';
import { type JsonMapping, roleOf } from './options.js';
import type { JsonMember, JsonValue, Origin } from './value.js';

/** Says where a value is: by line and column, or by a `path` that is added to the message. */
export type Locator = (origin: Origin) => ErrorDetails & { path?: string };

const DEFAULT_ROOT = 'root';
/** The element for an item of a list that has no key. */
const ITEM = 'item';

interface OpenElement {
  readonly scope: Scope;
  /** What is left of its content, last first. */
  readonly rest: JsonMember[];
}

/** Builds the document that a JSON value stands for. It does not recurse. */
export class JsonTreeBuilder {
  private readonly open: OpenElement[] = [];
  private current: JsonValue | undefined = undefined;

  constructor(
    private readonly builder: TreeBuilder,
    private readonly mapping: JsonMapping,
    private readonly locate: Locator,
  ) {}

  build(top: JsonValue): number {
    try {
      this.startElement(...this.documentElement(top), Scope.EMPTY);
      for (let element = this.open.at(-1); element !== undefined; element = this.open.at(-1)) this.continueIn(element);
      return this.builder.finish();
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      const { path, ...place } = this.locate(this.current?.origin);
      throw Object.assign(error, place, path === undefined ? {} : { message: `${error.message}, at ${path}` });
    }
  }

  /** An object with one key names its own root. Anything else is wrapped. */
  private documentElement(top: JsonValue): JsonMember {
    if (this.mapping.root === undefined && top.kind === 'record' && top.members.length === 1) {
      const [[key, value]] = top.members;
      if (value.kind !== 'list' && roleOf(key, this.mapping) === 'element') return [key, value];
    }
    return [this.mapping.root ?? DEFAULT_ROOT, top];
  }

  private continueIn({ rest, scope }: OpenElement): void {
    const member = rest.pop();
    if (member === undefined) {
      this.builder.endElement();
      this.open.pop();
      return;
    }
    const [key, value] = member;
    const role = roleOf(key, this.mapping);
    if (role !== 'text' && role !== 'cdata') this.startElement(key, value, scope);
    else this.builder.text(this.textOf(key, value), role === 'cdata' ? ValueFlag.Cdata : 0);
  }

  private startElement(key: string, value: JsonValue, outer: Scope): void {
    const { builder } = this;
    const { attributes, content } = this.partsOf(value);
    let scope = outer;
    const plain: JsonMember[] = [];
    for (const [name, text] of attributes) {
      const prefix = declaredPrefix(name);
      if (prefix === undefined) plain.push([name, text]);
      else scope = new Scope(scope, prefix, checkedNamespace(prefix, this.textOf(name, text)));
    }
    this.current = value;
    const element = builder.startElement(this.nameOf(Kind.Element, key, scope));
    for (const [prefix, uri] of scope.declaredSince(outer)) builder.namespace(prefix, uri);
    for (const [index, [name, text]] of plain.entries()) {
      builder.attribute(this.nameOf(Kind.Attribute, name, scope), this.textOf(name, text));
      if (builder.tree.size[element] === index) throw invalid(`the attribute "${shown(name)}" is given twice`);
    }
    if (value.kind === 'scalar') builder.text(this.textOf(key, value));
    this.open.push({ scope, rest: content.reverse() });
  }

  /** In the content, a list has become one member for each item. */
  private partsOf(value: JsonValue): { attributes: JsonMember[]; content: JsonMember[] } {
    const attributes: JsonMember[] = [];
    const content: JsonMember[] = value.kind === 'list' ? value.items.map((item) => [ITEM, item]) : [];
    for (const member of value.kind === 'record' ? value.members : []) {
      const [key, inner] = member;
      const role = roleOf(key, this.mapping);
      if (role === 'attributes') for (const attribute of this.attributesIn(key, inner)) attributes.push(attribute);
      else if (role === 'attribute' && inner.kind === 'scalar') {
        attributes.push([key.slice(this.mapping.attributePrefix?.length), inner]);
      } else if (inner.kind === 'list') for (const item of inner.items) content.push([key, item]);
      else content.push(member);
    }
    return { attributes, content };
  }

  /** PHP writes an empty map as `[]`. */
  private attributesIn(key: string, value: JsonValue): JsonMember[] {
    if (value.kind === 'record') return value.members;
    if ((value.kind === 'list' ? value.items : value.text).length === 0) return [];
    this.current = value;
    throw invalid(`"${shown(key)}" must hold an object of attributes`);
  }

  private textOf(key: string, value: JsonValue): string {
    this.current = value;
    if (value.kind !== 'scalar') throw invalid(`"${shown(key)}" must hold a string, a number or a boolean`);
    const fault = value.text.search(NOT_XML);
    if (fault >= 0) throw invalid(forbiddenCharacter(value.text.charCodeAt(fault)));
    return value.text;
  }

  /** What comes before a colon is a prefix only if it is declared. */
  private nameOf(kind: Kind, key: string, scope: Scope): Name {
    const { names } = this.builder.tree;
    const colon = key.indexOf(':');
    const uri = colon > 0 ? scope.lookup(key.slice(0, colon)) : undefined;
    if (uri !== undefined) return names.name(kind, key.slice(0, colon), escapeName(key.slice(colon + 1)), uri);
    return names.name(kind, '', escapeName(key), kind === Kind.Element ? (scope.lookup('') ?? '') : '');
  }
}

function invalid(message: string): XsltError {
  return new XsltError('JSON_INVALID', message);
}

function declaredPrefix(attribute: string): string | undefined {
  const prefix = attribute.slice('xmlns:'.length);
  return attribute === 'xmlns' || (attribute.startsWith('xmlns:') && isNCName(prefix)) ? prefix : undefined;
}

/** Namespaces in XML 1.0, section 3. */
function checkedNamespace(prefix: string, uri: string): string {
  const isReserved = prefix === 'xmlns' || uri === XMLNS_NAMESPACE || (prefix === 'xml') !== (uri === XML_NAMESPACE);
  if (!isReserved && (uri !== '' || prefix === '')) return uri;
  throw invalid(`${prefix === '' ? 'xmlns' : `xmlns:${shown(prefix)}`} cannot be declared as "${shown(uri)}"`);
}
