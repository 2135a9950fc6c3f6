/** The conventions for a map of options (F&O 3.1, section 1.5). */
import type { Tree } from '../../tree/tree.js';
import { derivesFrom, Type, typeName } from '../../xdm/atomic-types.js';
import { atomizeAll, describeItem } from '../../xdm/atomize.js';
import { castText } from '../../xdm/cast.js';
import { raise } from '../../xdm/errors.js';
import { type AtomicValue, type Item, type Sequence, textOf, typeOf } from '../../xdm/items.js';
import { XdmMap } from '../../xdm/map.js';
import { itemsOf } from '../../xdm/sequences.js';

function wrongType(name: string, wanted: string, found: string): never {
  raise('XPTY0004', `${name} must be ${wanted}, not ${found}`);
}

/** The function conversion rules, for any number of values. `name` says what they are, for a message. */
export function convertAll(tree: Tree, name: string, value: Sequence, type: Type): AtomicValue[] {
  return atomizeAll(tree, value).map((each) => {
    const own = typeOf(each);
    if (own === Type.Untyped || (own === Type.AnyUri && type === Type.String)) return castText(textOf(each), type);
    return derivesFrom(own, type) ? each : wrongType(name, `of type ${typeName(type)}`, typeName(own));
  });
}

export function convertOne(tree: Tree, name: string, value: Sequence, type: Type): AtomicValue {
  const values = convertAll(tree, name, value, type);
  return values.length === 1 ? values[0] : wrongType(name, `one ${typeName(type)}`, `${values.length} values`);
}

export class Options {
  constructor(
    private readonly tree: Tree,
    readonly map: XdmMap = XdmMap.EMPTY,
  ) {}

  atomic(name: string, type: Type): AtomicValue | undefined {
    const value = this.map.get(name);
    return value === undefined ? undefined : convertOne(this.tree, `the option ${name}`, value, type);
  }

  boolean(name: string): boolean | undefined {
    return this.atomic(name, Type.Boolean) as boolean | undefined;
  }

  string(name: string): string | undefined {
    const value = this.atomic(name, Type.String);
    return value === undefined ? undefined : textOf(value);
  }

  /** One item that passes a test. `wanted` says which, for a message. */
  item<Wanted extends Item>(name: string, wanted: string, test: (item: Item) => boolean): Wanted | undefined {
    const value = this.map.get(name);
    if (value === undefined) return undefined;
    const items = itemsOf(value);
    if (items.length === 1 && test(items[0])) return items[0] as Wanted;
    const found = items.length === 1 ? describeItem(this.tree, items[0]) : `${items.length} items`;
    wrongType(`the option ${name}`, wanted, found);
  }

  innerMap(name: string): XdmMap | undefined {
    return this.item(name, 'a map', (item) => item instanceof XdmMap);
  }
}
