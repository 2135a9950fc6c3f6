import type { DecimalFormat } from '../core/machine/decimal-format.js';
import { compilePicture } from '../core/numbering/format-number.js';

/** The choices that only the run time of XSLT 1.0 reads. */
export interface Xslt1RunHabits {
  /** Elements in an attribute, comment or processing instruction give their text. */
  readonly contentAsString: boolean;
  /** xsl:processing-instruction takes any name, `xml` included. */
  readonly anyInstructionTarget: boolean;
  /** xsl:number gives its format to a value below 0.5 too. */
  readonly formatsAnyNumber: boolean;
  /** A document that the access rules forbid is an empty node-set, with a warning. */
  readonly deniedDocumentsAreEmpty: boolean;
  /** With an empty second argument, document() resolves against the stylesheet. */
  readonly emptyBaseIsStylesheet: boolean;
  /** generate-id() numbers nodes in the order in which it is first asked about them. */
  readonly serialIds: boolean;
  /** What system-property() gives, by local name. */
  readonly properties: Readonly<Record<string, string | number>>;
  /** format-number(), for one picture. Throws if the picture is not valid. */
  compilePicture(picture: string, format: DecimalFormat): (value: number) => string;
}

export const STANDARD_XSLT1_RUN_HABITS: Xslt1RunHabits = {
  contentAsString: false,
  anyInstructionTarget: false,
  formatsAnyNumber: false,
  deniedDocumentsAreEmpty: false,
  emptyBaseIsStylesheet: false,
  serialIds: false,
  properties: { version: 1, vendor: 'xsltkit', 'vendor-url': 'https://www.npmjs.com/package/xsltkit' },
  compilePicture,
};
