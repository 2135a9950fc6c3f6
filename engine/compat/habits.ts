import { numberToString } from '../runtime/number-to-string.js';
import { type ExsltHabits, LIBEXSLT_HABITS } from './exslt-habits.js';
import { libxsltNumberToString } from './libxslt-numbers.js';

/** The points at which `compat: 'libxslt'` departs from the specification, or makes another of its allowed choices. */
export interface Habits {
  readonly name: 'standard' | 'libxslt';
  /** string() of a number. */
  numberToString(value: number): string;
  readonly exslt: ExsltHabits;
  /** Whether an empty result makes, or empties, the output file. */
  readonly writesEmptyFile: boolean;
  /** Whether the first xml-stylesheet instruction for XSLT is used, whatever its `alternate` and `media`. */
  readonly takesFirstStylesheet: boolean;
  /** Warn when a stylesheet's names miss a source's default namespace. */
  readonly namespaceHint: boolean;
  /** Numbers may be written with an exponent, in expressions and in strings. */
  readonly exponents: boolean;
  /** An unknown variable, function, prefix or template is an error only when it is reached. */
  readonly lateErrors: boolean;
  /** Unknown attributes, bad attribute values and misplaced content are passed over. */
  readonly lenientStylesheets: boolean;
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
  /** `case-order` has no effect without `lang`. */
  readonly caseOrderNeedsLanguage: boolean;
  /** xsl:apply-imports tries every rule of lower precedence, not only those that the module imports. */
  readonly importsReachSiblings: boolean;
  /** The built-in template rules pass their parameters on. */
  readonly builtInRulesPassParameters: boolean;
  /** A document that the access rules forbid is an empty node-set, with a warning. */
  readonly deniedDocumentsAreEmpty: boolean;
  /** XSLT elements that element-available() reports although they are no XSLT 1.0 instructions. */
  readonly extraInstructions: readonly string[];
  /** What system-property() gives, by local name. */
  readonly properties: Readonly<Record<string, string | number>>;
}

export const STANDARD_HABITS: Habits = {
  name: 'standard',
  numberToString,
  exslt: {},
  writesEmptyFile: true,
  takesFirstStylesheet: false,
  namespaceHint: true,
  exponents: false,
  lateErrors: false,
  lenientStylesheets: false,
  commentsSplitText: false,
  sparseNamespaces: false,
  ownAttributesFirst: false,
  contentAsString: false,
  fragmentsAsArguments: false,
  numberFromSelf: false,
  formatsAnyNumber: false,
  caseOrderNeedsLanguage: false,
  importsReachSiblings: false,
  builtInRulesPassParameters: false,
  deniedDocumentsAreEmpty: false,
  extraInstructions: [],
  properties: { version: 1, vendor: 'xsltkit', 'vendor-url': 'https://www.npmjs.com/package/xsltkit' },
};

export const LIBXSLT_HABITS: Habits = {
  name: 'libxslt',
  numberToString: libxsltNumberToString,
  exslt: LIBEXSLT_HABITS,
  writesEmptyFile: false,
  takesFirstStylesheet: true,
  namespaceHint: false,
  exponents: true,
  lateErrors: true,
  lenientStylesheets: true,
  commentsSplitText: true,
  sparseNamespaces: true,
  ownAttributesFirst: true,
  contentAsString: true,
  fragmentsAsArguments: true,
  numberFromSelf: true,
  formatsAnyNumber: true,
  caseOrderNeedsLanguage: true,
  importsReachSiblings: true,
  builtInRulesPassParameters: true,
  deniedDocumentsAreEmpty: true,
  extraInstructions: ['document', 'param', 'sort', 'when', 'otherwise', 'with-param'],
  properties: { version: '1.0', vendor: 'libxslt', 'vendor-url': 'http://xmlsoft.org/XSLT/' },
};
