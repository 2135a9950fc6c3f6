/** The json method (Serialization 3.1, section 9). */
import { shown } from '../../base/characters.js';
import type { OutputBuffer } from '../../output/buffer.js';
import type { Charset } from '../../output/charsets.js';
import { Escaper } from '../../output/escaper.js';
import { breakLine } from '../../output/layout.js';
import { shared } from '../../output/serialization.js';
import { XdmArray } from '../../xdm/array.js';
import { isNumericType, Type } from '../../xdm/atomic-types.js';
import { doubleToString, stringOf } from '../../xdm/canonical.js';
import { splitExponential } from '../../xdm/decimal.js';
import { raise } from '../../xdm/errors.js';
import { Atomic, type AtomicValue, FunctionItem, type Item, isAtomic, type Sequence } from '../../xdm/items.js';
import { XdmMap } from '../../xdm/map.js';
import { itemAt, lengthOf } from '../../xdm/sequences.js';
import { JSON_ESCAPES, unicodeEscape } from '../json/escapes.js';
import { literalEscaper } from './escapers.js';
import type { ResultPlan } from './plan.js';
import { LINE_LENGTH } from './xml-layout.js';

/** A map or an array that is being written. */
interface Container {
  /** Undefined for an array. */
  readonly keys: readonly string[] | undefined;
  readonly values: readonly Sequence[];
  readonly isOneLine: boolean;
  next: number;
}

/** What an entry counts for on a line, beyond its key and its value. */
const ENTRY_WEIGHT = 4;
const escapers = new Map<string, Escaper>();

const stringEscaper = ({ name, has }: Charset): Escaper =>
  shared(escapers, name, () => {
    const isPlain = (code: number): boolean => code > 0x9f && (has?.(code) ?? true);
    return new Escaper({ replace: JSON_ESCAPES, has: isPlain, lacking: unicodeEscape });
  });

/** As in Saxon, an exponent is only for what is very large or very small. */
function doubleText(value: number): string {
  if (!Number.isFinite(value)) raise('SERE0020', `JSON has no number ${doubleToString(value)}`);
  const size = Math.abs(value);
  if (size >= 1e18 || size < 1e-18) return doubleToString(value);
  if (size >= 1e-6) return `${value}`;
  const [digits, exponent] = splitExponential(size.toExponential());
  return `${value < 0 ? '-' : ''}0.${'0'.repeat(-exponent - 1)}${digits}`;
}

function onlyItem(value: Sequence): Item | undefined {
  const length = lengthOf(value);
  if (length > 1) raise('SERE0023', `JSON has no form for a sequence of ${length} items`, 'put them in an array');
  return itemAt(value, 0);
}

function fitsOneLine(keys: readonly string[] | undefined, values: readonly Sequence[]): boolean {
  if (values.length < 2) return true;
  let length = 0;
  return values.every((value, index) => {
    const item = onlyItem(value);
    if (item === undefined ? keys === undefined : !isAtomic(item)) return false;
    length += item === undefined ? 0 : stringOf(item as AtomicValue).length;
    length += keys === undefined ? 1 : keys[index].length + ENTRY_WEIGHT;
    return length <= LINE_LENGTH;
  });
}

export class JsonWriter {
  private readonly open: Container[] = [];
  private readonly escaper: Escaper;
  private readonly indents: boolean;

  constructor(
    private readonly buffer: OutputBuffer,
    private readonly plan: ResultPlan,
    private readonly textOfNode: (node: number) => string,
  ) {
    const escaper = stringEscaper(plan.charset);
    this.escaper = plan.expansion?.before(escaper, literalEscaper(plan.charset)) ?? escaper;
    this.indents = plan.parameters.indent === true;
  }

  write(value: Sequence): void {
    const { open, buffer } = this;
    this.begin(value);
    while (open.length > 0) {
      const container = open[open.length - 1];
      const { keys, values, isOneLine } = container;
      const index = container.next++;
      if (index === values.length) {
        open.pop();
        if (this.indents) this.space(isOneLine, index === 0);
        buffer.ascii(keys === undefined ? ']' : '}');
        continue;
      }
      if (index > 0) buffer.ascii(',');
      if (this.indents) this.space(isOneLine, false);
      if (keys !== undefined) {
        this.string(keys[index]);
        buffer.ascii(isOneLine ? ':' : ': ');
      }
      this.begin(values[index]);
      buffer.drain();
    }
  }

  private space(isOneLine: boolean, isEmpty: boolean): void {
    if (isOneLine) this.buffer.ascii(isEmpty ? '  ' : ' ');
    else breakLine(this.buffer, 1, (this.plan.parameters.indentWidth ?? 2) * this.open.length);
  }

  private begin(value: Sequence): void {
    const { buffer } = this;
    const item = onlyItem(value);
    if (typeof item === 'string') this.string(item);
    else if (item === undefined || typeof item === 'boolean') buffer.ascii(`${item ?? null}`);
    else if (typeof item === 'number') this.string(this.textOfNode(item));
    else if (item instanceof Atomic) this.atomic(item);
    else if (item instanceof XdmArray) this.beginContainer(undefined, item.members());
    else if (item instanceof XdmMap) this.beginMap(item);
    else if (item instanceof FunctionItem) raise('SERE0021', 'JSON has no form for a function');
  }

  private atomic(atomic: Atomic): void {
    const { type, value } = atomic;
    if (type === Type.Double || type === Type.Float) this.buffer.ascii(doubleText(value as number));
    else if (isNumericType(type)) this.buffer.ascii(stringOf(atomic));
    else this.string(stringOf(atomic));
  }

  private beginMap(map: XdmMap): void {
    const keys: string[] = [];
    const values: Sequence[] = [];
    let mayRepeat = this.plan.expansion !== undefined;
    for (const [key, value] of map.entries()) {
      mayRepeat ||= typeof key !== 'string';
      keys.push(stringOf(key));
      values.push(value);
    }
    if (mayRepeat && !this.plan.parameters.allowDuplicateNames) this.checkKeys(keys);
    this.beginContainer(keys, values);
  }

  private checkKeys(keys: readonly string[]): void {
    const seen = new Set<string>();
    for (const key of keys) {
      if (seen.size < seen.add(this.plan.expansion?.normalized(key) ?? key).size) continue;
      raise('SERE0022', `two keys of a map are both "${shown(key)}" in JSON`, 'set allow-duplicate-names to keep both');
    }
  }

  private beginContainer(keys: readonly string[] | undefined, values: readonly Sequence[]): void {
    this.buffer.ascii(keys === undefined ? '[' : '{');
    this.open.push({ keys, values, isOneLine: !this.indents || fitsOneLine(keys, values), next: 0 });
  }

  private string(text: string): void {
    const { buffer } = this;
    buffer.ascii('"');
    this.escaper.string(buffer, text);
    buffer.ascii('"');
  }
}
