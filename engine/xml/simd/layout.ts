/** The kernel's memory, in bytes. */
export enum Memory {
  /** A copy of a stretch of the input, with a zero byte after it. It starts at 0, so an address is an offset in it. */
  WindowSize = 0x8000,
  /** Where a value is rewritten. */
  Scratch = 0x8100,
  // `Table` and `Result` lie here.
  /** The open elements: see `Frame`. */
  Stack = 0x10600,
  /** Names by their hash: see `Slot`. */
  Slots = 0x12000,
  /** The nodes that one call makes, as the tree's seven arrays. A window holds at most two for every five bytes. */
  Nodes = 0x32000,
  FieldSize = 0xd240,
  Pages = 9,
}

export const MOST_NODES = Memory.FieldSize / 4;
export const FIELDS = ['type', 'label', 'parent', 'end', 'size', 'start', 'extra'] as const;

/** Addresses of vectors. The first four are tables for `stopsIn`. */
export enum Table {
  Text = 0x10400,
  Value = Text + 16,
  Comment = Text + 32,
  Name = Text + 48,
  LowNibble = Text + 64,
  LastControl = Text + 80,
  /** Thirty-two bytes of 0xFF, then as many zeros. */
  Masks = Text + 96,
}

/** The addresses of what a call leaves. */
export enum Result {
  Count = 0x10500,
  /** The address of the innermost open element's frame. */
  Frame = Count + 4,
  /** Whether any value in the window has been rewritten. */
  IsRewritten = Count + 8,
  /** Of the value that was rewritten last. */
  Size = Count + 12,
  Flags = Count + 16,
}

/** The fields of an open element. The first frame stands for the element in which the call starts. */
export enum Frame {
  Node = 0,
  Name = 4,
  Length = 8,
  RawName = 12,
  Traits = 16,
  Size = 20,
  Most = 256,
}

/** The fields of a name, after the 32 bytes that start with it. */
export enum Slot {
  /** The epoch in which it was filled, plus the kind of node. */
  Stamp = 32,
  Type = 36,
  Label = 40,
  RawName = 44,
  Traits = 48,
  Length = 52,
  /** Guesses, as offsets from the first slot: what followed last time. */
  NextElement = 56,
  NextAttribute = 60,
  Size = 64,
  Count = 2048,
}

export enum Trait {
  /** A start tag with this name in it is left to the general parser. */
  Refused = 1,
  /** Likewise, if it has attributes. */
  RefusedWithAttributes = 2,
  /** Text that is all white space is dropped from the element. */
  Strips = 4,
}
