import { raise } from './errors.js';
import { type Atomic, FunctionItem, type Integer, type Sequence } from './items.js';
import { ANY_ARRAY, type Signature, signatureOf } from './sequence-type.js';

const SIGNATURE = signatureOf(ANY_ARRAY) as Signature;

/** An array item. Arrays share a list of members, so that a part, or one more member at the end, takes no copy. */
export class XdmArray extends FunctionItem {
  /** It takes the list for its own. */
  constructor(
    private readonly list: Sequence[],
    private readonly start = 0,
    readonly size = list.length,
  ) {
    super();
  }

  get name(): undefined {
    return undefined;
  }

  get signature(): Signature {
    return SIGNATURE;
  }

  /** A list of the caller's own. */
  members(): Sequence[] {
    return this.list.slice(this.start, this.start + this.size);
  }

  /** Counts from 1. */
  get(position: Integer): Sequence {
    if (position >= 1 && position <= this.size) return this.list[this.start + Number(position) - 1];
    raise('FOAY0001', `there is no member ${position} in an array of ${this.size}`);
  }

  /** Counts from 0. */
  slice(start: number, end: number): XdmArray {
    return new XdmArray(this.list, this.start + start, end - start);
  }

  append(member: Sequence): XdmArray {
    const { list, start, size } = this;
    if (size === 0 || start + size < list.length) return new XdmArray([...this.members(), member]);
    list.push(member);
    return new XdmArray(list, start, size + 1);
  }

  /** Takes one xs:integer. */
  call(position: Sequence): Sequence {
    return this.get((position as Atomic<Integer>).value);
  }
}
