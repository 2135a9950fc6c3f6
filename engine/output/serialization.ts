import type { Name } from '../tree/names.js';
import type { Binding, Scope } from '../tree/scope.js';
import type { Tree } from '../tree/tree.js';
import type { Charset } from './charsets.js';
import type { Dialect } from './dialect.js';
import type { Escaper } from './escaper.js';
import type { OutputSettings } from './output.js';
import type { StartTag } from './start-tag.js';

export type MarkupMethod = Dialect['method'];

/** The choices that XSLT leaves to a serializer. There is our own set, and libxslt's. */
export interface Serialization {
  /** The encoding that a result is written in when it names this one. Undefined if the label is unknown. */
  findCharset(label: string): Charset | undefined;
  /** The same object for settings that differ in nothing that matters to it. */
  dialect(method: MarkupMethod, settings: OutputSettings, charset: Charset): Dialect;
  /** For the text method. */
  textEscaper(charset: Charset): Escaper;
  /** The XML declaration and the DOCTYPE. `encoding` is the name to declare. */
  prolog(method: MarkupMethod, settings: OutputSettings, encoding: string, start: ResultStart): string;
  /** Whether a result without nodes has an XML declaration. */
  readonly declaresEmptyResult: boolean;
  endsWithLineFeed(settings: OutputSettings, dialect: Dialect, hasTextAtTop: boolean): boolean;
  /** Whether a line feed separates a comment outside all elements from the next node. */
  breaksAfterComment(settings: OutputSettings, dialect: Dialect): boolean;
  /** Whether xml:space="preserve" stops indentation. */
  readonly obeysXmlSpace: boolean;
  /** Whether cdata-section-elements overrules disable-output-escaping. */
  readonly cdataHoldsRawText: boolean;
  metaMediaType(settings: OutputSettings): string;
  /** Whether a meta element of the result's own names the encoding. If so, it is made to name the right one. */
  adoptMeta(tag: StartTag, content: string, encoding: string, dialect: Dialect): boolean;
  /** The namespace nodes of an element, in the order in which a copy declares them. Those of `result` may be left out. */
  namespacesOf(tree: Tree, element: number, result: Scope): readonly Binding[];
  /** Whether xsl:copy leaves out the namespaces that the element inherits. */
  readonly copiesOwnNamespacesOnly: boolean;
  /** The prefix to try for an attribute that has a namespace and no prefix; '' for one that is already bound. */
  readonly missingPrefix: string;
  /** Whether an attribute may take a prefix that an ancestor has bound to another namespace. */
  readonly rebindsPrefixes: boolean;
  newPrefix(wanted: string, serial: number): string;
}

/** What a prolog depends on. */
export interface ResultStart {
  readonly firstElement: Name | undefined;
  /** Whether there is text before it. */
  readonly hasText: boolean;
}

/** Remembers what `make` gives for each key. Keys must come from a small set. */
export function shared<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}
