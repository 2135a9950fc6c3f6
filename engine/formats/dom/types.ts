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

export function isDomNode(value: unknown): value is Node {
  const node = value as Node | null | undefined;
  return typeof node?.nodeType === 'number' && typeof node.nodeName === 'string' && 'firstChild' in node;
}

/** The nodes of a value that is a DOM node, or an array or NodeList of them. */
export function domNodesIn(value: unknown): Node[] | undefined {
  if (isDomNode(value)) return [value];
  if (typeof value !== 'object' || typeof (value as ArrayLike<unknown> | null)?.length !== 'number') return undefined;
  const items = Array.from(value as ArrayLike<unknown>);
  return items.every(isDomNode) ? items : undefined;
}
