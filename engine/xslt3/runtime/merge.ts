import { raise } from '../../xdm/errors.js';
import type { Item, Sequence } from '../../xdm/items.js';
import { compareKeys, keyOf, type SortKey, type SortSettings } from './sort.js';

interface Entry {
  readonly source: number;
  readonly item: Item;
  readonly keys: readonly SortKey[];
}

/** One sorted sequence of an xsl:merge-source. */
interface MergeInput {
  readonly entries: readonly Entry[];
  readonly settings: readonly SortSettings[];
}

function comparer(settings: readonly SortSettings[]): (left: Entry, right: Entry) => number {
  return (left, right) => {
    for (const [index, { collation, isDescending }] of settings.entries()) {
      const sign = compareKeys(left.keys[index], right.keys[index], collation, 'XTTE2230');
      if (sign !== 0) return isDescending ? -sign : sign;
    }
    return 0;
  };
}

export function mergeInput(
  source: number,
  items: readonly Item[],
  columns: readonly Sequence[][],
  settings: SortSettings[],
  sorts: boolean,
): MergeInput[] {
  const entries = items.map((item, row) => ({
    source,
    item,
    keys: columns.map((column, index) => keyOf(column[row], settings[index])),
  }));
  if (sorts) entries.sort(comparer(settings));
  return [{ entries, settings }];
}

class MergeGroup {
  readonly entries: Entry[] = [];

  constructor(private readonly names: readonly (string | null)[]) {}

  get items(): Item[] {
    return this.entries.map(({ item }) => item);
  }

  get key(): Item[] {
    return this.entries[0].keys.filter((key) => key !== undefined);
  }

  from(name: string): Item[] {
    if (!this.names.includes(name)) raise('XTDE3490', `there is no merge source named "${name}"`);
    return this.entries.flatMap(({ source, item }) => (this.names[source] === name ? item : []));
  }
}

export function mergeGroups(inputs: readonly MergeInput[], names: readonly (string | null)[]): MergeGroup[] {
  const spelt = ({ settings }: MergeInput): string =>
    JSON.stringify(settings.map((each) => [each.isDescending, each.dataType, each.collation.uri]));
  if (new Set(inputs.map(spelt)).size > 1)
    raise('XTDE2210', 'the keys of the merge sources are not ordered in the same way');
  const compare = comparer(inputs[0]?.settings ?? []);
  for (const input of inputs) {
    const wrong = input.entries.findIndex((entry, index) => index > 0 && compare(input.entries[index - 1], entry) > 0);
    if (wrong >= 0)
      raise('XTDE2220', `item ${wrong + 1} of a merge source is out of order`, 'add sort-before-merge="yes"');
  }
  const entries = inputs.flatMap((input) => input.entries).sort(compare);
  const groups: MergeGroup[] = [];
  for (const [index, entry] of entries.entries()) {
    if (index === 0 || compare(entries[index - 1], entry) !== 0) groups.push(new MergeGroup(names));
    groups[groups.length - 1].entries.push(entry);
  }
  return groups;
}
