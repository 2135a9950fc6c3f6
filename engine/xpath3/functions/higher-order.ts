import { SCHEMA_NAMESPACE } from '../../xdm/atomic-types.js';
import { effectiveBoolean } from '../../xdm/atomize.js';
import { type Atomic, type FunctionItem, type Item, qName, type Sequence } from '../../xdm/items.js';
import { appendTo, itemAt, lengthOf } from '../../xdm/sequences.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, FUNCTION_NAMESPACE, fn, fnAt } from './definition.js';

/* F&O 3.1, sections 16.1 and 16.2. The functions on arrays share these, with members for items. */

export const CALLS = { creative: true };

export const filter = (values: readonly Sequence[], test: FunctionItem): Sequence[] =>
  values.filter((value) => effectiveBoolean(test.call(value)));

export const foldLeft = (values: readonly Sequence[], zero: Sequence, step: FunctionItem): Sequence =>
  values.reduce<Sequence>((result, value) => step.call(result, value), zero);

export const foldRight = (values: readonly Sequence[], zero: Sequence, step: FunctionItem): Sequence =>
  values.reduceRight<Sequence>((result, value) => step.call(value, result), zero);

function forEach({ limits }: CallSite, items: readonly Item[], action: FunctionItem): Sequence {
  const results: Item[] = [];
  for (const item of items) appendTo(limits, results, action.call(item));
  return results;
}

function forEachPair({ machine, limits }: CallSite, left: Sequence, right: Sequence, action: FunctionItem): Sequence {
  const length = Math.min(lengthOf(left), lengthOf(right));
  if (length > limits.items) throw machine.exceeded('items');
  const results: Item[] = [];
  for (let index = 0; index < length; index++) {
    appendTo(limits, results, action.call(itemAt(left, index) as Item, itemAt(right, index) as Item));
  }
  return results;
}

/** A standard function has its usual prefix, however it was named. */
function functionName({ name }: FunctionItem): Atomic | undefined {
  if (name === undefined) return undefined;
  const { prefix, local, uri } = name;
  if (uri === SCHEMA_NAMESPACE) return qName('xs', local, uri);
  return qName(
    uri.startsWith(FUNCTION_NAMESPACE) ? uri.slice(FUNCTION_NAMESPACE.length + 1) || 'fn' : prefix,
    local,
    uri,
  );
}

export const HIGHER_ORDER_FUNCTIONS: readonly BuiltIn[] = [
  fn('function-name(function(*)) as xs:QName?', functionName),
  fn('function-arity(function(*)) as xs:integer', ({ arity }: FunctionItem) => arity),
  fnAt('for-each(item()*, function(item()) as item()*) as item()*', forEach, CALLS),
  fn('filter(item()*, function(item()) as xs:boolean) as item()*', filter, { ...CALLS, keepsItems: true }),
  fn('fold-left(item()*, item()*, function(item()*, item()) as item()*) as item()*', foldLeft, CALLS),
  fn('fold-right(item()*, item()*, function(item(), item()*) as item()*) as item()*', foldRight, CALLS),
  fnAt('for-each-pair(item()*, item()*, function(item(), item()) as item()*) as item()*', forEachPair, {
    ...CALLS,
    lazy: true,
  }),
];
