/** An element of XSLT. */
export interface XsltElement {
  /** `top`, `body`, or the elements that it can stand in. */
  readonly places: readonly string[];
  /** Those with a `!` are written along with the element. */
  readonly attributes: readonly string[];
  readonly isEmpty: boolean;
  readonly summary: string;
}

const OUTPUT =
  'method! indent encoding omit-xml-declaration version standalone doctype-public doctype-system cdata-section-elements media-type';
const DECIMAL_FORMAT =
  'name decimal-separator grouping-separator infinity minus-sign NaN percent per-mille zero-digit digit pattern-separator';
const ROOT = 'version! id extension-element-prefixes exclude-result-prefixes';

/** A name that ends with `/` is usually empty. */
const ROWS: [name: string, places: string, attributes: string, summary: string][] = [
  ['apply-imports/', 'body', '', 'Apply the rule that this one overrides'],
  ['apply-templates/', 'body', 'select! mode', 'Apply the best rule to each node'],
  ['attribute', 'body attribute-set', 'name! namespace', 'Add an attribute'],
  ['attribute-set', 'top', 'name! use-attribute-sets', 'Name a group of attributes'],
  ['call-template', 'body', 'name!', 'Call a template by its name'],
  ['choose', 'body', '', 'Take the first branch that holds'],
  ['comment', 'body', '', 'Write a comment'],
  ['copy', 'body', 'use-attribute-sets', 'Copy the current node alone'],
  ['copy-of/', 'body', 'select!', 'Copy nodes with all that they hold'],
  ['decimal-format/', 'top', DECIMAL_FORMAT, 'Set the symbols of format-number()'],
  ['element', 'body', 'name! namespace use-attribute-sets', 'Write an element with a computed name'],
  ['fallback', 'body', '', 'Stand in for an unknown instruction'],
  ['for-each', 'body', 'select!', 'Repeat for each node'],
  ['if', 'body', 'test!', 'Do something if a test holds'],
  ['import/', 'top', 'href!', 'Use a module that this one overrides'],
  ['include/', 'top', 'href!', 'Use a module as a part of this one'],
  ['key/', 'top', 'name! match! use!', 'Index nodes for key()'],
  ['message', 'body', 'terminate', 'Report a message'],
  ['namespace-alias/', 'top', 'stylesheet-prefix! result-prefix!', 'Write one namespace as another'],
  [
    'number/',
    'body',
    'level count from value format lang letter-value grouping-separator grouping-size',
    'Write a number',
  ],
  ['otherwise', 'choose', '', 'The branch for all other cases'],
  ['output/', 'top', OUTPUT, 'Say how the result is written'],
  ['param/', 'top template function', 'name! select', 'Declare a parameter'],
  ['preserve-space/', 'top', 'elements!', 'Keep white space in the source'],
  ['processing-instruction', 'body', 'name!', 'Write a processing instruction'],
  ['sort/', 'apply-templates for-each', 'select! data-type order case-order lang', 'Sort the selected nodes'],
  ['strip-space/', 'top', 'elements!', 'Drop white space from the source'],
  ['stylesheet', 'document', ROOT, 'The document element'],
  ['template', 'top', 'match! name mode priority', 'A rule, or a named template'],
  ['text', 'body', 'disable-output-escaping', 'Write text exactly'],
  ['transform', 'document', ROOT, 'The same as stylesheet'],
  ['value-of/', 'body', 'select! disable-output-escaping', 'Write a value as text'],
  ['variable/', 'top body', 'name! select!', 'Name a value'],
  ['when', 'choose', 'test!', 'A branch with a test'],
  ['with-param/', 'apply-templates call-template', 'name! select!', 'Pass a parameter'],
];

export const words = (list: string): string[] => list.split(' ').filter(Boolean);

export const ELEMENTS: ReadonlyMap<string, XsltElement> = new Map(
  ROWS.map(([name, places, attributes, summary]) => [
    name.replace('/', ''),
    { places: words(places), attributes: words(attributes), isEmpty: name.endsWith('/'), summary },
  ]),
);

const WITHOUT_BODY = words('stylesheet transform choose apply-templates call-template attribute-set text');

const CHOICES: ReadonlyMap<string, readonly string[]> = new Map([
  ['method', words('xml html text xhtml')],
  ['data-type', words('text number')],
  ['order', words('ascending descending')],
  ['case-order', words('upper-first lower-first')],
  ['level', words('single multiple any')],
  ['letter-value', words('alphabetic traditional')],
  ...words('indent omit-xml-declaration standalone terminate disable-output-escaping').map(
    (name): [string, string[]] => [name, ['yes', 'no']],
  ),
]);

export interface Vocabulary {
  readonly elements: ReadonlyMap<string, XsltElement>;
  /** The elements that hold no instructions. */
  readonly withoutBody: readonly string[];
  /** The attributes that hold an expression or a pattern. */
  readonly expressions: readonly string[];
  /** The values that an attribute can have, if they can be listed. */
  choices(element: string, attribute: string): readonly string[];
}

export const XSLT_1: Vocabulary = {
  elements: ELEMENTS,
  withoutBody: WITHOUT_BODY,
  expressions: words('select test match use count from value'),
  choices: (_, attribute) => CHOICES.get(attribute) ?? [],
};

export const AXES = words(
  'ancestor ancestor-or-self attribute child descendant descendant-or-self following following-sibling namespace ' +
    'parent preceding preceding-sibling self',
);

export const NODE_TESTS = words('text node comment processing-instruction');

/** The functions of XPath 1.0 and XSLT 1.0, with their arguments. */
export const FUNCTIONS: Readonly<Record<string, string>> = {
  boolean: 'value',
  ceiling: 'number',
  concat: 'text, text, …',
  contains: 'text, part',
  count: 'nodes',
  current: '',
  document: 'uri, base?',
  'element-available': 'name',
  false: '',
  floor: 'number',
  'format-number': 'number, picture, format?',
  'function-available': 'name',
  'generate-id': 'node?',
  id: 'ids',
  key: 'name, value',
  lang: 'language',
  last: '',
  'local-name': 'node?',
  name: 'node?',
  'namespace-uri': 'node?',
  'normalize-space': 'text?',
  not: 'value',
  number: 'value?',
  position: '',
  round: 'number',
  'starts-with': 'text, start',
  string: 'value?',
  'string-length': 'text?',
  substring: 'text, start, length?',
  'substring-after': 'text, part',
  'substring-before': 'text, part',
  sum: 'nodes',
  'system-property': 'name',
  translate: 'text, from, to',
  true: '',
  'unparsed-entity-uri': 'name',
};
