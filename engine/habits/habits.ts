import { numberToString } from '../base/number-to-string.js';
import type { Resource } from '../base/resource.js';
import type { Lexer } from '../compiler/xpath/lexer.js';
import type { OutputSettings } from '../output/output.js';
import type { Serialization } from '../output/serialization.js';
import { STANDARD_SERIALIZATION } from '../output/standard.js';
import type { Recovery } from '../xml/recovery.js';
import { libxsltAvailability } from './libxslt/availability.js';
import { type ExsltHabits, LIBEXSLT_HABITS } from './libxslt/exslt.js';
import { libxsltNumberToString } from './libxslt/numbers.js';
import { libxsltUri } from './libxslt/paths.js';
import { LIBXML_RECOVERY } from './libxslt/recovery.js';
import { LIBXSLT_SERIALIZATION, libxsltIgnoresOutput, libxsltSecondarySettings } from './libxslt/serialization.js';
import { libxmlParseNumber, libxmlTokenize } from './libxslt/xpath.js';

/** The points at which `compat: 'libxslt'` departs from the specification, or makes another of its allowed choices. */
export interface Habits {
  readonly name: 'standard' | 'libxslt';
  /** string() of a number. */
  numberToString(value: number): string;
  readonly exslt: ExsltHabits;
  readonly recovery: Recovery;
  /** `xmlns=""` gives a namespace node, with an empty value. */
  readonly emptyNamespaceNodes: boolean;
  /** Whether an empty result makes, or empties, the output file. */
  readonly writesEmptyFile: boolean;
  /** Whether the first xml-stylesheet instruction for XSLT is used, whatever its `alternate` and `media`. */
  readonly takesFirstStylesheet: boolean;
  /** Warn when a stylesheet's names miss a source's default namespace. */
  readonly namespaceHint: boolean;
  /** Another way to read expressions, and the numbers in them and in strings. */
  readonly lexer: Lexer | undefined;
  /** The faults that libxslt lets pass get no warning, and one that is reached is an error of the run. See `Leeway`. */
  readonly overlooksFaults: boolean;
  /** What is out of place is not stepped over: it ends an xsl:choose, and text before an xsl:param is lost. */
  readonly stumblesOnStrays: boolean;
  /** A comment in a stylesheet splits text before white space is stripped. */
  readonly commentsSplitText: boolean;
  /** A literal or copied element gets only the namespaces that it declares or needs. */
  readonly sparseNamespaces: boolean;
  /** An attribute set's own attributes come before those of the sets that it uses. */
  readonly ownAttributesFirst: boolean;
  /** Elements in an attribute, comment or processing instruction give their text. */
  readonly contentAsString: boolean;
  /** A result tree fragment can stand for a node-set in a function call. */
  readonly fragmentsAsArguments: boolean;
  /** The `from` pattern of xsl:number is also tried on the current node. */
  readonly numberFromSelf: boolean;
  /** xsl:number gives its format to a value below 0.5 too. */
  readonly formatsAnyNumber: boolean;
  /** `lang` and `case-order` have no effect, as on a system with no locales. */
  readonly sortsByCodePoint: boolean;
  /** xsl:apply-imports tries every rule of lower precedence, not only those that the module imports. */
  readonly importsReachSiblings: boolean;
  /** The built-in template rules pass their parameters on. */
  readonly builtInRulesPassParameters: boolean;
  /** A document that the access rules forbid is an empty node-set, with a warning. */
  readonly deniedDocumentsAreEmpty: boolean;
  /** xsl:document, from the draft of XSLT 1.1, works in a 1.0 stylesheet. */
  readonly hasDocumentInstruction: boolean;
  /** Overrules element-available() and function-available() for what is built in. */
  availability?(kind: 'element' | 'function', uri: string, local: string): boolean | undefined;
  /** Only a module's root names extension and excluded prefixes. An extension is known by its prefix, not its namespace. */
  readonly rootNamesPrefixes: boolean;
  /** How results are written. */
  readonly serialization: Serialization;
  /** The following axis of an attribute leaves out the content of its element. */
  readonly followingSkipsContent: boolean;
  /** xml:space in a source does not stop xsl:strip-space. */
  readonly stripsPreservedSpace: boolean;
  /** How a stylesheet is told the URI of an entity or a document, given the source of the run. */
  spellUri(uri: string, source: Resource | undefined): string;
  /** Of two global parameters, named decimal formats or space rules for one name at one precedence, the first holds. */
  readonly firstDeclarationWins: boolean;
  /** key() gives no nodes for a name that no xsl:key has. */
  readonly unknownKeysAreEmpty: boolean;
  /** Whether an attribute of xsl:output is passed over, at the main module's precedence or in an import. */
  ignoresOutput(attribute: string, value: string, isImported: boolean): boolean;
  /** An xsl:comment with no content is a node that is written as nothing. */
  readonly hidesEmptyComments: boolean;
  /** xsl:processing-instruction takes any name, `xml` included. */
  readonly anyInstructionTarget: boolean;
  /** The default decimal format is taken only from the main module and those that it includes. */
  readonly ignoresImportedDecimalFormat: boolean;
  /** generate-id() numbers nodes in the order in which it is first asked about them. */
  readonly serialIds: boolean;
  /** A global that calls templates or generate-id() is evaluated first, even if nothing uses it. */
  readonly eagerGlobals: boolean;
  /** The settings of a further result, from its own and the principal result's. */
  secondarySettings(own: OutputSettings, principal: OutputSettings): OutputSettings;
  /** saxon:output and redirect:write are only other names for exsl:document. */
  readonly vendorsWriteAsExslt: boolean;
  /** With an empty second argument, document() resolves against the stylesheet. */
  readonly emptyBaseIsStylesheet: boolean;
  /** An instruction takes the documents of a union in the order of its operands. */
  readonly unionsKeepDocumentsApart: boolean;
  /** An empty xsl:text is no content, so a variable that holds only that is an empty string. */
  readonly dropsEmptyText: boolean;
  /** The `match` of xsl:key may be any path: it is searched for from every node. */
  readonly keysMatchPaths: boolean;
  /** An attribute set sees the local variables of the place that uses it. */
  readonly setsSeeLocals: boolean;
  /** What system-property() gives, by local name. */
  readonly properties: Readonly<Record<string, string | number>>;
}

export const STANDARD_HABITS: Habits = {
  name: 'standard',
  numberToString,
  exslt: {},
  recovery: {},
  emptyNamespaceNodes: false,
  writesEmptyFile: true,
  takesFirstStylesheet: false,
  namespaceHint: true,
  lexer: undefined,
  overlooksFaults: false,
  stumblesOnStrays: false,
  commentsSplitText: false,
  sparseNamespaces: false,
  ownAttributesFirst: false,
  contentAsString: false,
  fragmentsAsArguments: false,
  numberFromSelf: false,
  formatsAnyNumber: false,
  sortsByCodePoint: false,
  importsReachSiblings: false,
  builtInRulesPassParameters: false,
  deniedDocumentsAreEmpty: false,
  hasDocumentInstruction: false,
  rootNamesPrefixes: false,
  serialization: STANDARD_SERIALIZATION,
  followingSkipsContent: false,
  stripsPreservedSpace: false,
  spellUri: (uri) => uri,
  firstDeclarationWins: false,
  unknownKeysAreEmpty: false,
  ignoresOutput: () => false,
  hidesEmptyComments: false,
  anyInstructionTarget: false,
  ignoresImportedDecimalFormat: false,
  serialIds: false,
  eagerGlobals: false,
  secondarySettings: (own) => own,
  vendorsWriteAsExslt: false,
  emptyBaseIsStylesheet: false,
  unionsKeepDocumentsApart: false,
  dropsEmptyText: false,
  keysMatchPaths: false,
  setsSeeLocals: false,
  properties: { version: 1, vendor: 'xsltkit', 'vendor-url': 'https://www.npmjs.com/package/xsltkit' },
};

export const LIBXSLT_HABITS: Habits = {
  name: 'libxslt',
  numberToString: libxsltNumberToString,
  exslt: LIBEXSLT_HABITS,
  recovery: LIBXML_RECOVERY,
  emptyNamespaceNodes: true,
  writesEmptyFile: false,
  takesFirstStylesheet: true,
  namespaceHint: false,
  lexer: { tokenize: libxmlTokenize, parseNumber: libxmlParseNumber },
  overlooksFaults: true,
  stumblesOnStrays: true,
  commentsSplitText: true,
  sparseNamespaces: true,
  ownAttributesFirst: true,
  contentAsString: true,
  fragmentsAsArguments: true,
  numberFromSelf: true,
  formatsAnyNumber: true,
  sortsByCodePoint: true,
  importsReachSiblings: true,
  builtInRulesPassParameters: true,
  deniedDocumentsAreEmpty: true,
  hasDocumentInstruction: true,
  availability: libxsltAvailability,
  rootNamesPrefixes: true,
  serialization: LIBXSLT_SERIALIZATION,
  followingSkipsContent: true,
  stripsPreservedSpace: true,
  spellUri: libxsltUri,
  firstDeclarationWins: true,
  unknownKeysAreEmpty: true,
  ignoresOutput: libxsltIgnoresOutput,
  hidesEmptyComments: true,
  anyInstructionTarget: true,
  ignoresImportedDecimalFormat: true,
  serialIds: true,
  eagerGlobals: true,
  secondarySettings: libxsltSecondarySettings,
  vendorsWriteAsExslt: true,
  emptyBaseIsStylesheet: true,
  unionsKeepDocumentsApart: true,
  dropsEmptyText: true,
  keysMatchPaths: true,
  setsSeeLocals: true,
  properties: { version: '1.0', vendor: 'libxslt', 'vendor-url': 'http://xmlsoft.org/XSLT/' },
};
