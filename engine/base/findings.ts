export type Severity = 'error' | 'warning' | 'info';

/** Something that a schema says of a document. */
export interface Finding {
  severity: Severity;
  /** These three are the attributes of a Schematron assertion. */
  id?: string;
  flag?: string;
  role?: string;
  text: string;
  /** An XPath to the node, with each name as `Q{uri}local`. */
  path: string;
  /** Of the element that is or holds the node. */
  line?: number;
  column?: number;
  /** The text of that line. */
  excerpt?: string;
  /** The URI of the node's document, if that is not the one that was given. */
  uri?: string;
  /** The URI of the schema; '' if it has none. */
  schema: string;
  /** The texts of the assertion's diagnostics. */
  diagnostics?: string[];
}
