import type { Habits } from './compat/habits.js';
import type { Message } from './errors.js';
import type { Limits } from './limits.js';
import type { Resource, ResourceLoader } from './resources/resource.js';
import type { StripRule } from './tree/builder.js';
import type { Tree } from './tree/tree.js';

/** How XML is read. All are off unless given. */
export interface ParseSettings {
  /** Process XInclude in sources and in what document() loads. */
  xinclude?: boolean;
  /** Process XInclude in stylesheet modules. */
  xincludeStylesheets?: boolean;
  /** Do not load the external DTD subset. */
  skipExternalDtd?: boolean;
  /** Do not add the attributes that a DTD gives defaults for. */
  skipDefaultAttributes?: boolean;
}

/** What the synchronous core is given to read a document, compile a stylesheet or run one. */
export interface Environment {
  readonly loader: ResourceLoader;
  readonly limits: Limits;
  readonly habits: Habits;
  readonly parse: ParseSettings;
  /** Something else ends this thread if a run outlasts `limits.time`. */
  readonly isSupervised?: boolean;
  report(message: Message): void;
}

/** A document in any format, ready to be read without waiting. It can be read more than once. */
export interface DocumentSource {
  readonly uri: string;
  /** Its bytes, if it is XML that is read from bytes. */
  readonly resource?: Resource;
  /** Appends the document to the tree and returns its root. */
  read(tree: Tree, environment: Environment, strip?: StripRule): number;
}
