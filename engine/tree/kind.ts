/** The seven kinds of node. A node's kind is the low three bits of its type. */
export enum Kind {
  None = 0,
  Root = 1,
  Element = 2,
  Text = 3,
  Comment = 4,
  Instruction = 5,
  Attribute = 6,
  Namespace = 7,
}

/** How a type is packed: `expanded name << Shift | kind`. A node without a name has its kind as its type. */
export enum TypeBits {
  Shift = 3,
  KindMask = 7,
}

/** What is known of a leaf's value. A flag that is not set promises nothing. */
export enum ValueFlag {
  /** Every byte is below 0x80. */
  Ascii = 1,
  /** It holds no `<`, `>`, `&` or carriage return; in an attribute, also no `"`, tab or line feed. */
  Plain = 2,
  /** A text node that was written with disable-output-escaping. */
  Raw = 4,
  /** A text node that came wholly from CDATA sections. */
  Cdata = 8,
}
