import type { Machine } from '../../core/machine/machine.js';
import type { Collation } from '../../xdm/collation.js';
import { isSameValue } from '../../xdm/compare.js';
import { isCatchable } from '../../xdm/errors.js';
import type { AtomicValue, Item, Sequence } from '../../xdm/items.js';
import { itemsOf } from '../../xdm/sequences.js';
import { ValueTable } from '../../xdm/value-table.js';
import { compileRegex, type Segment } from '../../xpath3/regex/regex.js';
import type { Group } from './dynamic.js';

const valuesOf = itemsOf as (sequence: Sequence) => readonly AtomicValue[];

/** Entries by a sequence of values. */
export class CompositeTable<Entry> {
  entry: Entry | undefined = undefined;
  private longer: ValueTable<CompositeTable<Entry>> | undefined = undefined;

  constructor(private readonly collation: Collation) {}

  /** The place for one more value. */
  after(value: AtomicValue): CompositeTable<Entry> {
    this.longer ??= new ValueTable(this.collation);
    let next = this.longer.get(value);
    if (next === undefined) {
      next = new CompositeTable(this.collation);
      this.longer.set(value, next);
    }
    return next;
  }

  at(values: Sequence): CompositeTable<Entry> {
    return valuesOf(values).reduce((table: CompositeTable<Entry>, value) => table.after(value), this);
  }

  /** As `at(values).entry`, but it adds nothing. */
  find(values: Sequence): Entry | undefined {
    if (typeof values === 'string') return this.longer?.get(values)?.entry;
    return valuesOf(values).reduce((table: CompositeTable<Entry> | undefined, value) => table?.longer?.get(value), this)
      ?.entry;
  }
}

export function groupsByKey(
  items: readonly Item[],
  keys: readonly Sequence[],
  collation: Collation,
  isComposite: boolean,
): Group[] {
  const groups: (Group & { last: number })[] = [];
  const table = new CompositeTable<(typeof groups)[number]>(collation);
  const add = (place: typeof table, key: Sequence, index: number): void => {
    const group = place.entry;
    if (group === undefined) {
      place.entry = { items: [items[index]], key, last: index };
      groups.push(place.entry);
    } else if (group.last !== index) {
      group.items.push(items[index]);
      group.last = index;
    }
  };
  for (let index = 0; index < items.length; index++) {
    if (isComposite) add(table.at(keys[index]), keys[index], index);
    else for (const key of valuesOf(keys[index])) add(table.after(key), key, index);
  }
  return groups;
}

function runsOf(items: readonly Item[], starts: (index: number) => boolean, keys?: readonly Sequence[]): Group[] {
  const groups: Group[] = [];
  for (let index = 0; index < items.length; index++) {
    if (index === 0 || starts(index)) groups.push({ items: [items[index]], key: keys?.[index] });
    else groups[groups.length - 1].items.push(items[index]);
  }
  return groups;
}

export function adjacentGroups(items: readonly Item[], keys: readonly Sequence[], collation: Collation): Group[] {
  const differs = (index: number): boolean => {
    const [left, right] = [valuesOf(keys[index - 1]), valuesOf(keys[index])];
    return left.length !== right.length || left.some((value, at) => !isSameValue(value, right[at], collation));
  };
  return runsOf(items, differs, keys);
}

export const groupsAtMarks = (items: readonly Item[], marks: readonly boolean[], areEnds: boolean): Group[] =>
  runsOf(items, (index) => marks[areEnds ? index - 1 : index]);

const REGEX_ERRORS: Readonly<Record<string, string>> = { FORX0001: 'XTDE1145', FORX0002: 'XTDE1140' };

/** xsl:analyze-string */
export function segmentsOf(machine: Machine, text: string | undefined, pattern: string, flags: string): Segment[] {
  try {
    return [...compileRegex(pattern, flags).segments(machine, text ?? '')];
  } catch (error) {
    if (isCatchable(error)) error.standardCode = REGEX_ERRORS[error.standardCode as string] ?? error.standardCode;
    throw error;
  }
}
