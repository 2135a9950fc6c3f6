/** The ways into Serialization 3.1. */
import { utf8Text } from '#platform';
import { shown } from '../../base/characters.js';
import type { Environment } from '../../base/environment.js';
import { type Limits, limitExceeded } from '../../base/limits.js';
import type { Machine } from '../../core/machine/machine.js';
import { OutputBuffer } from '../../output/buffer.js';
import type { ByteSink, Output, ResultFormat, Writer } from '../../output/output.js';
import { TextWriter } from '../../output/text-writer.js';
import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import { XdmArray } from '../../xdm/array.js';
import { describeItem } from '../../xdm/atomize.js';
import { stringOf } from '../../xdm/canonical.js';
import { isCatchable, raise } from '../../xdm/errors.js';
import { type Item, isAtomic, type Sequence } from '../../xdm/items.js';
import { itemsOf } from '../../xdm/sequences.js';
import { writeAdaptive } from './adaptive.js';
import { literalEscaper } from './escapers.js';
import { JsonWriter } from './json.js';
import type { SerializationParameters } from './parameters.js';
import { planOf, type ResultPlan } from './plan.js';
import { ResultWriter } from './writer.js';

/** Whether a result must be given to `writeItems`, since the events of a tree would not say enough. */
export const takesItems = ({ method, itemSeparator }: SerializationParameters): boolean =>
  method === 'json' || method === 'adaptive' || itemSeparator !== undefined;

function openBuffer(plan: ResultPlan, sink: ByteSink, limits: Limits): OutputBuffer {
  const buffer = OutputBuffer.open(sink, plan.charset, limits);
  if (plan.mark !== '') literalEscaper(plan.charset).string(buffer, plan.mark);
  return buffer;
}

/** A writer for nodes of this tree, by the xml, html, xhtml or text method. */
export function createResultWriter(
  tree: Tree,
  parameters: SerializationParameters,
  sink: ByteSink,
  { limits }: Pick<Environment, 'limits'>,
): Writer {
  const plan = planOf(parameters);
  const buffer = openBuffer(plan, sink, limits);
  if (parameters.method === 'text') return new TextWriter(tree, buffer, plan.textEscaper, plan.format('text'));
  return new ResultWriter(tree, buffer, plan);
}

/** Sequence normalization (section 2). */
export function writeNormalized(tree: Tree, items: Sequence, separator: string | undefined, out: Output): void {
  const waiting = itemsOf(items).toReversed();
  for (let last: Item | undefined; waiting.length > 0; ) {
    const item = waiting.pop() as Item;
    if (item instanceof XdmArray) {
      for (const inner of item.members().flatMap(itemsOf).reverse()) waiting.push(inner);
      continue;
    }
    if (last !== undefined) out.text(separator ?? (isAtomic(last) && isAtomic(item) ? ' ' : ''));
    if (isAtomic(item)) out.text(stringOf(item));
    else if (typeof item === 'number' && tree.kind(item) < Kind.Attribute) out.copy(item);
    else {
      const hint = 'the adaptive method writes any item, and the json method writes maps';
      raise('SENR0001', `${shown(describeItem(tree, item))} cannot be written by itself with this method`, hint);
    }
    last = item;
  }
}

const forNodes = new WeakMap<SerializationParameters, SerializationParameters>();

/** The parameters for a node within a result of the json or the adaptive method. */
function nodeParameters(parameters: SerializationParameters): SerializationParameters {
  let inner = forNodes.get(parameters);
  if (inner === undefined) {
    const { method, jsonNodeOutputMethod = 'xml', omitXmlDeclaration = !!parameters.isForString } = parameters;
    const forJson = { method: jsonNodeOutputMethod, indent: false, omitXmlDeclaration: true };
    inner = {
      ...(method === 'json' ? forJson : { ...parameters, method: 'xml', omitXmlDeclaration }),
      isForString: true,
    };
    forNodes.set(parameters, inner);
  }
  return inner;
}

/** A node that its encoding cannot hold is written as Unicode, for the caller to escape. */
function textOfNode(machine: Machine, node: number, parameters: SerializationParameters): string {
  try {
    return serializeToString(machine, node, parameters);
  } catch (error) {
    if (!isCatchable(error) || error.standardCode !== 'SERE0008') throw error;
    return serializeToString(machine, node, { ...parameters, encoding: undefined });
  }
}

/** Serializes any sequence by any method. */
export function writeItems(
  machine: Machine,
  items: Sequence,
  parameters: SerializationParameters,
  sink: ByteSink,
): ResultFormat {
  const { tree, limits } = machine;
  const { method, itemSeparator } = parameters;
  if (method !== 'json' && method !== 'adaptive') {
    const writer = createResultWriter(tree, parameters, sink, machine);
    writeNormalized(tree, items, itemSeparator, writer);
    return writer.finish();
  }
  const plan = planOf(parameters);
  const buffer = openBuffer(plan, sink, limits);
  const inner = (node: number): string => textOfNode(machine, node, nodeParameters(parameters));
  if (method === 'json') new JsonWriter(buffer, plan, inner).write(items);
  else writeAdaptive(tree, buffer, plan, items, inner);
  buffer.close();
  return plan.format('text');
}

/** The parameters must say `isForString`. */
export function serializeToString(machine: Machine, items: Sequence, parameters: SerializationParameters): string {
  const { limits } = machine;
  let text = '';
  const write = (chunk: Uint8Array): void => {
    text += utf8Text(chunk);
    if (text.length > limits.stringLength) throw limitExceeded('stringLength', limits);
  };
  writeItems(machine, items, parameters, { write });
  return text;
}
