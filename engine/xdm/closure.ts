import { FunctionItem, type QName, type Sequence } from './items.js';
import type { Signature } from './sequence-type.js';

/** A function item whose body is a function of JavaScript. */
export class Closure extends FunctionItem {
  constructor(
    readonly name: QName | undefined,
    readonly signature: Signature,
    readonly call: (...values: Sequence[]) => Sequence,
  ) {
    super();
  }
}
