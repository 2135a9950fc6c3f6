import type { Name } from '../tree/names.js';
import type { Binding } from '../tree/scope.js';

/** Text that stands in a stylesheet. It outlives a run, so a writer may keep its encoded form here. */
export class LiteralText {
  encoded: unknown = undefined;
  constructor(readonly text: string) {}
}

/** The fixed part of a literal result element's start tag. It too outlives a run. */
export class LiteralTag {
  encoded: unknown = undefined;
  constructor(
    readonly name: Name,
    /** Its namespace nodes. Those that the result already has in scope are not declared again. */
    readonly namespaces: readonly Binding[],
    /** Its first attributes, as far as their values are constant. All have different names. */
    readonly attributes: readonly (readonly [Name, string])[],
  ) {}
}

/**
 * Receives a result tree, in document order. Nodes are those of the tree that the output was made for.
 *
 * An output does the namespace fix-up: it declares the prefixes that names use, undeclares the default namespace,
 * and finds another prefix for an attribute whose own is missing or taken. A later attribute replaces an earlier one
 * of the same expanded name. Empty text is no node, and leaves a start tag open.
 */
export interface Output {
  startElement(name: Name): void;
  startLiteral(tag: LiteralTag): void;
  /** Starts an element with the name and the namespace nodes of this one (xsl:copy). */
  startCopy(element: number): void;
  endElement(): void;
  /** False, and nothing is done, when no start tag is open. */
  attribute(name: Name, value: string): boolean;
  /** As `attribute`, with the string-value of a node (node 0 gives ''), which need never become a string. */
  attributeFrom(name: Name, node: number): boolean;
  /** False, and nothing is done, when no start tag is open. */
  namespace(prefix: string, uri: string): boolean;
  text(value: string): void;
  literalText(literal: LiteralText): void;
  /** The string-value of a node (node 0 gives ''), as text. */
  textFrom(node: number): void;
  /** Text with output escaping disabled. */
  rawText(value: string): void;
  /** The value is already free of `--` and of a final `-`. A comment with none takes its place, but is not written. */
  comment(value: string | undefined): void;
  /** The value is already free of `?>`. */
  instruction(target: string, value: string): void;
  /**
   * A deep copy of a root's children, an element, text (`ValueFlag.Raw` keeps escaping disabled), a comment or a
   * processing instruction; never an attribute or a namespace node. It must not recurse: trees can be very deep.
   */
  copy(node: number): void;
}

/** The attributes of xsl:output. One that is absent takes the default of the method. */
export interface OutputSettings {
  /** When absent, the first element decides (XSLT 1.0, section 16). */
  method?: 'xml' | 'html' | 'xhtml' | 'text';
  version?: string;
  encoding?: string;
  omitXmlDeclaration?: boolean;
  standalone?: boolean;
  doctypePublic?: string;
  doctypeSystem?: string;
  /** Expanded names: `local` or `{uri}local`. */
  cdataSectionElements?: readonly string[];
  indent?: boolean;
  /** Spaces for each level: xalan:indent-amount. */
  indentWidth?: number;
  mediaType?: string;
}

/** What a finished result turned out to be. */
export interface ResultFormat {
  readonly method: 'xml' | 'html' | 'xhtml' | 'text';
  readonly encoding: string;
  readonly mediaType: string;
}

/** Takes a result's bytes as they are made. A chunk is only lent: its memory is reused when `write` returns. */
export interface ByteSink {
  write(chunk: Uint8Array): void;
}

/** An output that serializes. */
export interface Writer extends Output {
  /** Writes what is left to the sink. */
  finish(): ResultFormat;
}
