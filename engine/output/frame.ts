import { Scope } from '../tree/scope.js';
import type { EncodedName } from './dialect.js';

/** What a layout remembers of a child. */
export enum Child {
  None = 0,
  Text = 1,
  Inline = 2,
  Block = 3,
}

/** An open element, or the root. The frame at each depth is used again for the next element there. */
export class Frame {
  /** Undefined for the root. */
  encodedName!: EncodedName;
  scope: Scope = Scope.EMPTY;
  traits = 0;
  inner: Frame | undefined = undefined;
  readonly depth: number;
  /** These belong to the layout. */
  last = Child.None;
  children = 0;
  mark = 0;

  constructor(readonly outer: Frame | undefined) {
    this.encodedName = undefined as never;
    this.depth = outer === undefined ? 0 : outer.depth + 1;
  }
}
