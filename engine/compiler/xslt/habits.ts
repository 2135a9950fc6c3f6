import type { Environment } from '../../base/environment.js';
import type { Code } from '../../codegen/code.js';
import { type RuntimeHabits, STANDARD_RUNTIME_HABITS } from '../../core/machine/habits.js';
import { STANDARD_NUMBERING } from '../../core/numbering/number-format-tokens.js';
import { STANDARD_XSLT1_RUN_HABITS, type Xslt1RunHabits } from '../../runtime/habits.js';
import type { UnitKey } from '../../runtime/program.js';
import type { Binding } from '../../tree/scope.js';
import type { InstructionHabits } from '../../xml/stylesheet-instruction.js';
import { STANDARD_XPATH_HABITS, type XPathHabits } from '../xpath/habits.js';
import type { StyleElement } from './element.js';
import type { AttributeSetPart, BodyContext, Rule, RuleRun } from './model.js';
import type { Stylesheet } from './stylesheet.js';

/** Looks for what breaks no rule, but is seldom meant. A preset that stands for another processor goes without. */
export interface Mistakes {
  /** Called when a whole stylesheet has been read. */
  inStylesheet(stylesheet: Stylesheet, environment: CompileEnvironment): void;
  /** May emit a warning before a literal result element. */
  beforeLiteral(element: StyleElement, context: BodyContext): void;
  /** What stands for the call of a rule that has been chosen. */
  aroundRule(call: Code, rule: Rule, context: BodyContext): Code;
  /** What stands for the statements of a built-in rule that drops its parameters. */
  aroundBuiltInRule(statements: Code, mode: string, context: BodyContext): Code;
}

/** The choices that the compiler of stylesheets reads, and those that it hands to the layers below. */
export interface XsltHabits extends XPathHabits, InstructionHabits, RuntimeHabits, Xslt1RunHabits {
  /** Tells one preset's compiled stylesheets from another's. */
  readonly name: string;
  /** Fewer faults are tolerated, they get no warning, and one that is reached is an error of the run. See `Tolerance`. */
  readonly overlooksFaults: boolean;
  /** With `overlooksFaults`: what `lenient` would tolerate is overlooked without it. */
  readonly isAlwaysLenient: boolean;
  /** What is out of place is not stepped over: it ends an xsl:choose, and text before an xsl:param is lost. */
  readonly stumblesOnStrays: boolean;
  /** A comment in a stylesheet splits text before white space is stripped. */
  readonly commentsSplitText: boolean;
  /** A copied element gets only the namespaces that it declares or needs. */
  readonly sparseNamespaces: boolean;
  /** xsl:apply-imports tries every rule of lower precedence, not only those that the module imports. */
  readonly importsReachSiblings: boolean;
  /** The built-in template rules pass their parameters on. */
  readonly builtInRulesPassParameters: boolean;
  /** xsl:document, from the draft of XSLT 1.1, works in a 1.0 stylesheet. */
  readonly hasDocumentInstruction: boolean;
  /** Overrules element-available() and function-available() for what is built in. */
  availability?(kind: 'element' | 'function', uri: string, local: string): boolean | undefined;
  /** Only a module's root names extension and excluded prefixes. An extension is known by its prefix, not its namespace. */
  readonly rootNamesPrefixes: boolean;
  /** Of two global parameters, named decimal formats or space rules for one name at one precedence, the first holds. */
  readonly firstDeclarationWins: boolean;
  /** key() gives no nodes for a name that no xsl:key has. */
  readonly unknownKeysAreEmpty: boolean;
  /** Whether an attribute of xsl:output is passed over, at the main module's precedence or in an import. */
  ignoresOutput(attribute: string, value: string, isImported: boolean): boolean;
  /** An xsl:comment with no content is a node that is written as nothing. */
  readonly hidesEmptyComments: boolean;
  /** The default decimal format is taken only from the main module and those that it includes. */
  readonly ignoresImportedDecimalFormat: boolean;
  /** A global that calls templates or generate-id() is evaluated first, even if nothing uses it. */
  readonly eagerGlobals: boolean;
  /** saxon:output and redirect:write are only other names for exsl:document. */
  readonly vendorsWriteAsExslt: boolean;
  /** An instruction takes the documents of a union in the order of its operands. */
  readonly unionsKeepDocumentsApart: boolean;
  /** An empty xsl:text is no content, so a variable that holds only that is an empty string. */
  readonly dropsEmptyText: boolean;
  /** The `match` of xsl:key may be any path: it is searched for from every node. */
  readonly keysMatchPaths: boolean;
  /** An attribute set sees the local variables of the place that uses it. */
  readonly setsSeeLocals: boolean;
  readonly mistakes?: Mistakes;
  /** The stylesheet from which a unit's look-ahead form is generated. It goes with `interrupt`. */
  viewAhead?(stylesheet: Stylesheet, key: UnitKey): Stylesheet | undefined;
  /** Without it, the rules for one name are tried in turn, however many they are. */
  indexRules?(rules: readonly Rule[]): readonly (Rule | RuleRun)[];
  /** Another choice of the namespaces that a literal result element gets. */
  literalNamespaces?(element: StyleElement): Binding[];
  /** All the attributes of an attribute set, in another order than the specification's. */
  attributesOfSet?(name: string, stylesheet: Stylesheet): AttributeSetPart['attributes'];
}

export const STANDARD_XSLT_HABITS: XsltHabits = {
  ...STANDARD_RUNTIME_HABITS,
  ...STANDARD_XSLT1_RUN_HABITS,
  ...STANDARD_XPATH_HABITS,
  numbering: STANDARD_NUMBERING,
  name: 'standard',
  overlooksFaults: false,
  isAlwaysLenient: false,
  stumblesOnStrays: false,
  commentsSplitText: false,
  sparseNamespaces: false,
  importsReachSiblings: false,
  builtInRulesPassParameters: false,
  hasDocumentInstruction: false,
  rootNamesPrefixes: false,
  firstDeclarationWins: false,
  unknownKeysAreEmpty: false,
  ignoresOutput: () => false,
  hidesEmptyComments: false,
  ignoresImportedDecimalFormat: false,
  eagerGlobals: false,
  vendorsWriteAsExslt: false,
  unionsKeepDocumentsApart: false,
  dropsEmptyText: false,
  keysMatchPaths: false,
  setsSeeLocals: false,
};

export type CompileEnvironment = Environment<XsltHabits>;
