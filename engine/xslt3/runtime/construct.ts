import { isNCName } from '../../base/characters.js';
import type { Machine } from '../../core/machine/machine.js';
import { attributeOfType } from '../../core/nodes/axes.js';
import { Kind } from '../../tree/kind.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';
import { XdmArray } from '../../xdm/array.js';
import { stringOf } from '../../xdm/canonical.js';
import { raise } from '../../xdm/errors.js';
import { FunctionItem, type Item } from '../../xdm/items.js';
import { MapBuilder, XdmMap } from '../../xdm/map.js';
import { baseUriOfNode } from '../../xdm/nodes/base-uri.js';
import { Builder } from '../../xdm/nodes/builder.js';
import { itemsOf } from '../../xdm/sequences.js';
import type { Receiver } from '../../xpath3/runtime/receiver.js';
import { noteCopy } from './accumulators.js';

export const commentText = (text: string): string => (text.includes('-') ? text.replace(/-(?=-|$)/g, '- ') : text);
export const instructionText = (text: string): string => text.replace(/^[ \t\r\n]+/, '').replaceAll('?>', '? >');

export function instructionTarget(written: string): string {
  const target = written.trim();
  if (!isNCName(target) || target.toLowerCase() === 'xml')
    raise('XTDE0890', `"${target}" cannot be the name of a processing instruction`);
  return target;
}

export function addNamespace(out: Receiver, written: string, uri: string): void {
  const prefix = written.trim();
  if (prefix === 'xmlns' || (prefix !== '' && !isNCName(prefix))) raise('XTDE0920', `"${prefix}" cannot be a prefix`);
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE))
    raise('XTDE0925', 'the prefix "xml" and the XML namespace go only with each other');
  if (uri === '') raise('XTDE0930', 'a namespace node cannot have an empty URI');
  if (uri === XMLNS_NAMESPACE) raise('XTDE0905', `no prefix can stand for ${uri}`);
  out.namespace(prefix, uri);
}

/** A document that holds only text. */
export function textDocument(machine: Machine, text: string, baseUri: string): number {
  const builder = machine.part(Builder);
  builder.begin();
  builder.startDocument();
  builder.text(text);
  builder.endElement();
  return builder.finish(baseUri);
}

/** The base URI of a copy with no parent. An xml:base of its own is applied later, to the instruction's. */
function baseOfCopy(tree: Tree, node: number, instruction: string): string {
  const hasOwn = attributeOfType(tree, node, tree.names.type(Kind.Attribute, 'base', XML_NAMESPACE)) !== 0;
  return hasOwn ? instruction : baseUriOfNode(tree, node);
}

/** Starts xsl:copy. Returns the kind of node that is now open, or `Kind.None` if the copy is complete. */
export function startShallowCopy({ tree }: Machine, out: Receiver, item: Item, copiesNamespaces: boolean): Kind {
  if (typeof item !== 'number') {
    out.item(item);
    return Kind.None;
  }
  const kind = tree.kind(item);
  const baseUri = out.isAtTop ? baseUriOfNode(tree, item) : '';
  if (kind === Kind.Root) out.startDocument(baseUri);
  else if (kind !== Kind.Element) out.copy(item, baseUri);
  else if (copiesNamespaces) out.startCopy(item, baseUri);
  else out.startElement(tree.name(item), baseUri);
  return kind > Kind.Element ? Kind.None : kind;
}

function copyWithoutNamespaces(tree: Tree, out: Receiver, top: number, baseUri: string): void {
  const open: number[] = [];
  for (let node = top, end = tree.end[top]; node < end; node++) {
    const kind = tree.kind(node);
    if (kind === Kind.Root) out.startDocument(baseUri);
    else if (kind === Kind.Element) out.startElement(tree.name(node), baseUri);
    else out.copy(node, baseUri);
    if (kind <= Kind.Element) open.push(node);
    while (open.length > 0 && tree.end[open[open.length - 1]] === node + 1) {
      if (tree.kind(open.pop() as number) === Kind.Root) out.endDocument();
      else out.endElement();
    }
  }
}

/** xsl:copy-of, for one item. */
export function copyItem(
  machine: Machine,
  out: Receiver,
  item: Item,
  instruction: string,
  copiesNamespaces: boolean,
  copiesAccumulators: boolean,
): void {
  if (typeof item !== 'number') {
    out.item(item);
    return;
  }
  const { tree } = machine;
  const baseUri = out.isAtTop ? baseOfCopy(tree, item, instruction) : '';
  if (copiesNamespaces) out.copy(item, baseUri);
  else copyWithoutNamespaces(tree, out, item, baseUri);
  if (!out.isAtTop) return;
  const copy = out.items[out.items.length - 1] as number;
  if (tree.kind(item) <= Kind.Element) copyDeclarations(tree, item, copy);
  if (copiesAccumulators) noteCopy(machine, item, copy);
}

/** A copy keeps the IDs that a DTD gave, and a document's keeps its unparsed entities. */
export function copyDeclarations(tree: Tree, original: number, copy: number): void {
  const [from, to] = [tree.documentOf(original), tree.documentOf(copy)];
  if (tree.kind(to.root) === Kind.Root) to.unparsedEntities = from.unparsedEntities;
  if (from.ids === undefined || from.ids.size > tree.end[original] - original) return;
  for (const [id, element] of from.ids) {
    if (element < original || element >= tree.end[original]) continue;
    to.ids ??= new Map();
    to.ids.set(id, element - original + copy);
  }
}

/** xsl:map */
export function mergedMaps(maps: readonly XdmMap[]): XdmMap {
  if (maps.length === 1) return maps[0];
  const builder = new MapBuilder();
  for (const map of maps) {
    for (const [key, value] of map.entries()) {
      if (builder.has(key)) raise('XTDE3365', `a map cannot have the key "${stringOf(key)}" twice`);
      builder.set(key, value);
    }
  }
  return builder.finish();
}

/** XSLT 3.0, section 8.4.1. */
function isDeemedEmpty(tree: Tree, item: Item): boolean {
  if (typeof item === 'number')
    return tree.kind(item) <= Kind.Element ? tree.end[item] === item + 1 + tree.size[item] : tree.value(item) === '';
  if (item instanceof XdmArray)
    return item.members().every((member) => itemsOf(member).every((each) => isDeemedEmpty(tree, each)));
  return item instanceof FunctionItem ? item instanceof XdmMap && item.size === 0 : stringOf(item) === '';
}

/** xsl:where-populated */
export const populated = (tree: Tree, items: readonly Item[]): Item[] =>
  items.filter((item) => !isDeemedEmpty(tree, item));

/** XSLT 3.0, section 8.4.2. */
export function areVacuous(tree: Tree, items: readonly Item[]): boolean {
  return items.every((item) => {
    if (item instanceof XdmArray) return item.members().every((member) => areVacuous(tree, itemsOf(member)));
    const mayBe =
      typeof item === 'number'
        ? tree.kind(item) === Kind.Root || tree.kind(item) === Kind.Text
        : !(item instanceof FunctionItem);
    return mayBe && isDeemedEmpty(tree, item);
  });
}

export const onlyNodes = (items: readonly Item[]): Item[] => items.filter((item) => typeof item === 'number');
