import type { Resource } from '../base/resource.js';
import type { StripRule } from '../tree/builder.js';
import type { Tree } from '../tree/tree.js';
import type { XmlEnvironment } from './habits.js';

/** A document in any format, ready to be read without waiting. It can be read more than once. */
export interface DocumentSource {
  readonly uri: string;
  /** Its bytes, if it is XML that is read from bytes. */
  readonly resource?: Resource;
  /** Appends the document to the tree and returns its root. */
  read(tree: Tree, environment: XmlEnvironment, strip?: StripRule): number;
}
