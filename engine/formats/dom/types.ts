/** The values of a DOM node's `nodeType`. */
export enum DomType {
  Element = 1,
  Attribute = 2,
  Text = 3,
  Cdata = 4,
  EntityReference = 5,
  Instruction = 7,
  Comment = 8,
  Document = 9,
  Fragment = 11,
}
