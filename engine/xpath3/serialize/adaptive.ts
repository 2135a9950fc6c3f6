/** The adaptive method (Serialization 3.1, section 10). */
import type { OutputBuffer } from '../../output/buffer.js';
import { XML_ATTRIBUTE_ESCAPES } from '../../output/xml-dialect.js';
import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import { XdmArray } from '../../xdm/array.js';
import { isNumericType, isTextType, primitiveOf, SCHEMA_NAMESPACE, Type, typeName } from '../../xdm/atomic-types.js';
import { stringOf } from '../../xdm/canonical.js';
import { splitExponential } from '../../xdm/decimal.js';
import { type Atomic, type AtomicValue, FunctionItem, type QName, type Sequence, typeOf } from '../../xdm/items.js';
import { XdmMap } from '../../xdm/map.js';
import { itemAt, itemsOf, lengthOf } from '../../xdm/sequences.js';
import type { ResultDialect } from './dialects.js';
import type { ResultPlan } from './plan.js';

/** Values that are being written, with what follows them. A map's keys and values alternate. */
interface Group {
  readonly values: readonly Sequence[];
  readonly end: string;
  next: number;
}

const STANDARD_NAMESPACE = /^http:\/\/www\.w3\.org\/2005\/xpath-functions(?:\/(array|map|math))?$/;

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function doubleText(atomic: Atomic<number>): string {
  const { value } = atomic;
  if (!Number.isFinite(value)) return stringOf(atomic);
  const [digits, exponent] = splitExponential(Math.abs(value).toExponential());
  return `${value < 0 || Object.is(value, -0) ? '-' : ''}${digits[0]}.${digits.slice(1) || '0'}e${exponent}`;
}

function atomicText(value: AtomicValue): string {
  const type = typeOf(value);
  if (isTextType(type)) return quoted(stringOf(value));
  if (type === Type.Boolean) return `${value}()`;
  if (type === Type.Double) return doubleText(value as Atomic<number>);
  if (isNumericType(type) && type !== Type.Float) return stringOf(value);
  if (type !== Type.QName) return `${typeName(primitiveOf(type))}("${stringOf(value)}")`;
  const { uri, local } = (value as Atomic<QName>).value;
  return `Q{${uri}}${local}`;
}

function functionText({ name, arity }: FunctionItem): string {
  if (name === undefined) return `(anonymous-function)#${arity}`;
  const standard = STANDARD_NAMESPACE.exec(name.uri);
  const prefix = name.uri === SCHEMA_NAMESPACE ? 'xs' : standard && (standard[1] ?? 'fn');
  return `${prefix === null ? `Q{${name.uri}}` : `${prefix}:`}${name.local}#${arity}`;
}

function attributeText(tree: Tree, node: number): string {
  const { text } = tree.name(node);
  const name = tree.kind(node) === Kind.Attribute ? text : text === '' ? 'xmlns' : `xmlns:${text}`;
  return `${name}="${tree.value(node).replace(/[<>&"\t\n\r]/g, (each) => XML_ATTRIBUTE_ESCAPES[each as '<'])}"`;
}

export function writeAdaptive(
  tree: Tree,
  buffer: OutputBuffer,
  plan: ResultPlan,
  items: Sequence,
  textOfNode: (node: number) => string,
): void {
  // This method must not fail, so whatever the encoding lacks becomes a reference.
  const { raw: literal, unescaped } = plan.likelyDialect as ResultDialect;
  const open: Group[] = [];
  const enter = (start: string, values: readonly Sequence[], end: string): void => {
    buffer.ascii(start);
    open.push({ values, end, next: 0 });
  };
  const begin = (value: Sequence): void => {
    const item = itemAt(value, 0);
    if (item === undefined || lengthOf(value) > 1) enter('(', itemsOf(value), ')');
    else if (item instanceof XdmArray) enter('[', item.members(), ']');
    else if (item instanceof XdmMap) enter('map{', [...item.entries()].flat(), '}');
    else if (item instanceof FunctionItem) literal.string(buffer, functionText(item));
    else if (typeof item !== 'number') unescaped.string(buffer, atomicText(item));
    else if (tree.kind(item) >= Kind.Attribute) unescaped.string(buffer, attributeText(tree, item));
    else literal.string(buffer, textOfNode(item));
    buffer.drain();
  };
  for (const [index, item] of itemsOf(items).entries()) {
    if (index > 0) literal.string(buffer, plan.parameters.itemSeparator ?? '\n');
    for (begin(item); open.length > 0; ) {
      const group = open[open.length - 1];
      const next = group.next++;
      if (next === group.values.length) buffer.ascii((open.pop() as Group).end);
      else {
        if (next > 0) buffer.ascii(group.end === '}' && next & 1 ? ':' : ',');
        begin(group.values[next]);
      }
    }
  }
}
