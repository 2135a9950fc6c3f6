import type { Machine } from '../../core/machine/machine.js';
import { type SortColumn, sortNodes } from '../../core/nodes/sort.js';
import { isIntegerType, Type } from '../../xdm/atomic-types.js';
import { stringOf } from '../../xdm/canonical.js';
import { numberOf } from '../../xdm/cast.js';
import { CODEPOINT, type Collation } from '../../xdm/collation.js';
import { sortOrder } from '../../xdm/compare.js';
import { isCatchable, raise } from '../../xdm/errors.js';
import { Atomic, type AtomicValue, double, type Item, type Sequence } from '../../xdm/items.js';
import { itemAt } from '../../xdm/sequences.js';
import { languageCollation } from '../../xpath3/collations/collations.js';
import { collationNamed } from '../../xpath3/runtime/values.js';

/** What the attributes of xsl:sort may be. */
export const SORT_VALUES: Readonly<Record<string, RegExp | undefined>> = {
  order: /^(a|de)scending$/,
  'data-type': /^(text|number|.*[:}].+)$/,
  lang: /^([a-z]{1,8}(-[a-z\d]{1,8})*)?$/i,
  'case-order': /^(upper|lower)-first$/,
  collation: undefined,
  stable: /^(yes|no|true|false|1|0)$/,
};

export interface SortSettings {
  readonly isDescending: boolean;
  readonly dataType: string | undefined;
  readonly collation: Collation;
}

/** `values` are those of `SORT_VALUES`, in order. */
export function sortSettings(
  values: readonly (string | undefined)[],
  defaultCollation: string,
  baseUri: string,
): SortSettings {
  const words = values.map((value) => value?.trim());
  for (const [index, [name, pattern]] of Object.entries(SORT_VALUES).entries()) {
    const word = words[index];
    if (word !== undefined && pattern?.test(word) === false) raise('XTDE0030', `${name} cannot be "${word}"`);
  }
  const [order, dataType, lang, caseOrder, uri] = words;
  const isByLanguage = uri === undefined && (lang || caseOrder !== undefined);
  const collation = isByLanguage
    ? languageCollation(lang, caseOrder)
    : collationNamed(uri ?? defaultCollation, baseUri, 'XTDE1035');
  return { isDescending: order === 'descending', dataType, collation };
}

export type SortKey = AtomicValue | undefined;

export function keyOf(given: Sequence, { dataType }: SortSettings): SortKey {
  const value = itemAt(given, 0) as SortKey;
  if (dataType === 'number') return double(numberOf(value));
  return dataType !== 'text' ? value : value === undefined ? '' : stringOf(value);
}

/** An empty key comes first. `code` is the error for keys that cannot be compared. */
export function compareKeys(left: SortKey, right: SortKey, collation: Collation, code: string): number {
  if (left === undefined || right === undefined) return Number(left !== undefined) - Number(right !== undefined);
  try {
    return sortOrder(left, right, collation);
  } catch (error) {
    if (isCatchable(error)) error.standardCode = code;
    throw error;
  }
}

const isPlainNumber = (key: SortKey): key is Atomic<number> =>
  key instanceof Atomic && typeof key.value === 'number' && (key.type === Type.Double || isIntegerType(key.type));

/** Strings that sort by code point, or numbers that sort as the keys do. */
function plainKeys(given: readonly Sequence[], settings: SortSettings): string[] | number[] {
  const keys = given.map((each) => keyOf(each, settings));
  if (settings.collation === CODEPOINT && keys.every((key) => typeof key === 'string')) return keys as string[];
  if (keys.every(isPlainNumber)) return keys.map(({ value }) => value);
  const compare = (left: SortKey, right: SortKey): number => compareKeys(left, right, settings.collation, 'XTDE1030');
  const distinct = [...new Set(keys)].filter((key) => key !== undefined).sort(compare);
  const ranks = new Map<SortKey, number>();
  for (let index = 0, rank = 1; index < distinct.length; index++) {
    if (index > 0 && compare(distinct[index - 1], distinct[index]) !== 0) rank++;
    ranks.set(distinct[index], rank);
  }
  return keys.map((key) => ranks.get(key) ?? 0);
}

export function sortItems(
  machine: Machine,
  items: Item[],
  keys: readonly Sequence[][],
  settings: readonly SortSettings[],
): Sequence {
  if (items.length < 2) return items;
  const columns = keys.map(
    (column, index): SortColumn => [
      plainKeys(column, settings[index]),
      'text',
      settings[index].isDescending ? 'descending' : '',
      undefined,
      undefined,
    ],
  );
  return sortNodes(machine, items as number[], columns);
}
