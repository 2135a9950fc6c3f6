import { type Limits, limitExceeded } from '../../../base/limits.js';
import { XdmArray } from '../../../xdm/array.js';
import { double, EMPTY, type Item, type Sequence } from '../../../xdm/items.js';
import { MapBuilder, type XdmMap } from '../../../xdm/map.js';
import { itemAt } from '../../../xdm/sequences.js';
import { type JsonHandler, parseJson } from '../../json/parser.js';
import type { CallSite } from '../call-site.js';
import { Options } from '../options.js';
import { duplicatesOf, jsonOptionsOf, rejectDuplicate } from './reading.js';

/** Makes maps and arrays. */
class ValueMaker implements JsonHandler {
  /** Holds the value when the text has been read. */
  readonly outermost: Sequence[] = [];
  private container: MapBuilder | Sequence[] = this.outermost;
  private currentKey = '';
  private readonly containers: (MapBuilder | Sequence[])[] = [];
  private readonly keys: string[] = [];

  constructor(
    private readonly limits: Limits,
    private readonly duplicates: 'use-first' | 'use-last' | 'reject',
  ) {}

  startMap(): void {
    this.start(new MapBuilder());
  }

  startArray(): void {
    this.start([]);
  }

  end(): void {
    const { container } = this;
    this.container = this.containers.pop() as MapBuilder | Sequence[];
    this.currentKey = this.keys.pop() as string;
    this.add(Array.isArray(container) ? new XdmArray(container) : container.finish());
  }

  key(text: string): void {
    this.currentKey = text;
  }

  string(text: string): void {
    this.add(text);
  }

  number(text: string): void {
    this.add(double(Number(text)));
  }

  literal(value: boolean | null): void {
    this.add(value ?? EMPTY);
  }

  private start(container: MapBuilder | Sequence[]): void {
    if (this.containers.push(this.container) > this.limits.items) throw limitExceeded('items', this.limits);
    this.keys.push(this.currentKey);
    this.container = container;
  }

  private add(value: Sequence): void {
    const { container, currentKey, duplicates, limits } = this;
    if (Array.isArray(container)) container.push(value);
    else if (duplicates === 'use-last' || !container.has(currentKey)) container.set(currentKey, value);
    else if (duplicates === 'reject') rejectDuplicate(currentKey);
    if ((Array.isArray(container) ? container.length : container.size) > limits.items) {
      throw limitExceeded('items', limits);
    }
  }
}

export function jsonValue(
  { tree, limits }: Pick<CallSite, 'tree' | 'limits'>,
  text: string | undefined,
  map?: XdmMap,
): Item | undefined {
  const options = new Options(tree, map);
  const maker = new ValueMaker(limits, duplicatesOf(options, 'use-first', 'use-last', 'reject'));
  const reading = jsonOptionsOf(tree, options);
  if (text !== undefined) parseJson(text, reading, maker);
  return itemAt(maker.outermost[0] ?? EMPTY, 0);
}
