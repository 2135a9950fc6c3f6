import { namesXslt } from '../../xml/stylesheet-instruction.js';
import type { Habits } from '../standard.js';
import { ownFirst } from './attribute-sets.js';
import { libxsltAvailability } from './availability.js';
import { compileLibxsltPicture } from './format-number.js';
import { libxsltLiteralNamespaces } from './namespaces.js';
import { compileLibxsltToken, LIBXSLT_TOKEN } from './numbering.js';
import { libxsltNumberToString } from './numbers.js';
import { libxsltUri } from './paths.js';
import { LIBXML_RECOVERY } from './recovery.js';
import { LIBXSLT_SERIALIZATION, libxsltIgnoresOutput, libxsltSecondarySettings } from './serialization.js';
import { libxmlParseNumber, libxmlTokenize } from './xpath.js';

/** `compat: 'libxslt'`: where libxslt departs from the specifications, or makes another of their allowed choices. */
export const LIBXSLT_HABITS: Habits = {
  name: 'libxslt',
  numberToString: libxsltNumberToString,
  exslt: {
    splitIgnoresCase: true,
    plainUriEscapes: true,
    emptyHash: true,
    oldDateSyntax: true,
    looseZones: true,
    inexactSeconds: true,
  },
  findExtension: () => undefined,
  parseNumber: libxmlParseNumber,
  compilePicture: compileLibxsltPicture,
  numbering: { token: LIBXSLT_TOKEN, compileToken: compileLibxsltToken },
  literalNamespaces: libxsltLiteralNamespaces,
  recovery: LIBXML_RECOVERY,
  emptyNamespaceNodes: true,
  writesEmptyFile: false,
  chooseInstruction: (instructions) => instructions.find(namesXslt),
  lexer: { tokenize: libxmlTokenize, parseNumber: libxmlParseNumber },
  overlooksFaults: true,
  isAlwaysLenient: false,
  stumblesOnStrays: true,
  commentsSplitText: true,
  sparseNamespaces: true,
  attributesOfSet: (name, stylesheet) => ownFirst(name, stylesheet, new Map()),
  contentAsString: true,
  fragmentsAsArguments: true,
  numberFromSelf: true,
  formatsAnyNumber: true,
  collationOf: () => undefined,
  importsReachSiblings: true,
  builtInRulesPassParameters: true,
  deniedDocumentsAreEmpty: true,
  hasDocumentInstruction: true,
  availability: libxsltAvailability,
  rootNamesPrefixes: true,
  serialization: LIBXSLT_SERIALIZATION,
  followingSkipsContent: true,
  stripsPreservedSpace: true,
  displayUri: libxsltUri,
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
