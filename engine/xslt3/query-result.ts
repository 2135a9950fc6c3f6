/** The items of an XPath 3.1 query, as the strings and numbers that callers get. */

import { type Limits, limitExceeded } from '../base/limits.js';
import { numberToString } from '../base/number-to-string.js';
import { XdmArray } from '../xdm/array.js';
import { isNumericType } from '../xdm/atomic-types.js';
import { stringOf } from '../xdm/canonical.js';
import { raise } from '../xdm/errors.js';
import { type AtomicValue, type Item, isAtomic, type Sequence, typeOf } from '../xdm/items.js';
import { XdmMap } from '../xdm/map.js';
import { itemsOf } from '../xdm/sequences.js';

export interface Form {
  readonly isJson: boolean;
  readonly indent: boolean;
  readonly limits: Limits;
  /** A node in the form that was asked for. */
  node(node: number): string;
}

/** A number stays text if JavaScript would lose some of its digits. */
function scalarOf(value: AtomicValue): string | number | boolean {
  if (typeof value !== 'object') return value;
  const text = stringOf(value);
  if (!isNumericType(typeOf(value))) return text;
  const number = Number(text.replace('INF', 'Infinity'));
  return /[EIN]/.test(text) || numberToString(number) === text ? number : text;
}

class ItemWriter {
  /** Arrays share their members, so a small value can have a huge text. */
  private room: number;

  constructor(private readonly form: Form) {
    this.room = form.limits.outputBytes;
  }

  text(item: Item): string {
    if (this.form.isJson || !(typeof item === 'number' || isAtomic(item))) return this.json(item, '\n');
    return this.counted(typeof item === 'number' ? this.form.node(item) : stringOf(item));
  }

  private json(item: Item, margin: string): string {
    const inner = `${margin}  `;
    if (typeof item === 'number') {
      const text = this.form.node(item);
      return this.counted(this.form.isJson ? text : JSON.stringify(text));
    }
    if (item instanceof XdmArray)
      return this.list(
        '[]',
        item.members().map((each) => this.value(each, inner)),
        margin,
      );
    if (item instanceof XdmMap) {
      const colon = this.form.indent ? ': ' : ':';
      const entries = [...item.entries()].map(
        ([key, value]) => this.counted(JSON.stringify(stringOf(key))) + colon + this.value(value, inner),
      );
      return this.list('{}', entries, margin);
    }
    if (!isAtomic(item)) raise('SERE0021', 'a function cannot be shown', 'call it');
    const scalar = scalarOf(item);
    const isDigits = typeof scalar === 'string' && isNumericType(typeOf(item));
    return this.counted(isDigits ? scalar : JSON.stringify(scalar));
  }

  /** Nothing is null, and several items are an array. */
  private value(sequence: Sequence, margin: string): string {
    const items = itemsOf(sequence);
    if (items.length <= 1) return items.length === 0 ? this.counted('null') : this.json(items[0], margin);
    return this.list(
      '[]',
      items.map((item) => this.json(item, `${margin}  `)),
      margin,
    );
  }

  private list(brackets: string, parts: readonly string[], margin: string): string {
    const [open, close] = this.counted(brackets);
    if (!this.form.indent || parts.length === 0) return open + parts.join(',') + close;
    return `${open}${parts.map((part) => `${this.counted(margin)}  ${part}`).join(',')}${margin}${close}`;
  }

  private counted(text: string): string {
    this.room -= text.length + 1;
    if (this.room < 0) throw limitExceeded('outputBytes', this.form.limits);
    return text;
  }
}

/** What can only be one atomic value is that value. Anything else is a list, however many items it has this time. */
export function resultOf(items: readonly Item[], isSingle: boolean, form: Form): string | number | boolean | string[] {
  if (isSingle && isAtomic(items[0])) return scalarOf(items[0]);
  const writer = new ItemWriter(form);
  return items.map((item) => writer.text(item));
}
