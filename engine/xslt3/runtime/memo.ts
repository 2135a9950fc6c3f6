import type { Machine, RunState } from '../../core/machine/machine.js';
import { stringOf } from '../../xdm/canonical.js';
import { FunctionItem, type Item, QName, type Sequence, typeOf } from '../../xdm/items.js';
import { itemsOf } from '../../xdm/sequences.js';
import { keepTrees } from '../../xpath3/runtime/temporaries.js';

/** The results of a function that says cache="yes" or new-each-time="no". */
export class FunctionMemo implements RunState {
  readonly results = new Map<string, unknown>();
  private readonly functions = new Map<FunctionItem, number>();

  constructor(private readonly machine: Machine) {}

  /** The same text for the same arguments. */
  keyOf(values: readonly Sequence[]): string {
    return JSON.stringify(values.map((value) => itemsOf(value).map((item) => this.identityOf(item))));
  }

  keep<Result>(key: string, result: Result): Result {
    const { machine, results } = this;
    if (results.size === 0) machine.resetLater(this);
    if (results.set(key, result).size > machine.limits.items) throw machine.exceeded('items');
    keepTrees(machine);
    return result;
  }

  reset(): void {
    this.results.clear();
    this.functions.clear();
  }

  private identityOf(item: Item): unknown {
    if (typeof item === 'number') return item;
    if (!(item instanceof FunctionItem))
      return [
        typeOf(item),
        stringOf(item),
        typeof item === 'object' && item.value instanceof QName ? item.value.uri : 0,
      ];
    if (!this.functions.has(item)) this.functions.set(item, this.functions.size);
    return [this.functions.get(item)];
  }
}
