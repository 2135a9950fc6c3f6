/*
 * The elements of XSLT 3.0, with their attributes. After an attribute's name, `!` says that it is required, `?` that
 * it is a boolean, and `=` lists its values. An element's name ends in `/` if it must be empty.
 */

const VISIBILITY = 'visibility=public|private|final|abstract';
const VALIDATION = 'validation=strict|lax|preserve|strip type';
const SERIALIZATION = `method allow-duplicate-names build-tree byte-order-mark cdata-section-elements doctype-public
  doctype-system encoding escape-uri-attributes html-version include-content-type indent item-separator
  json-node-output-method media-type normalization-form omit-xml-declaration parameter-document standalone
  suppress-indentation undeclare-prefixes use-character-maps`;
const SORTING = 'select lang order collation case-order data-type';
const OUTERMOST = 'id input-type-annotations=preserve|strip|unspecified';

const DECLARATIONS = {
  accumulator: 'name! initial-value! as streamable?',
  'attribute-set': `name! use-attribute-sets ${VISIBILITY} streamable?`,
  'character-map': 'name! use-character-maps',
  'decimal-format/': `name decimal-separator grouping-separator infinity minus-sign exponent-separator NaN percent
    per-mille zero-digit digit pattern-separator`,
  'expose/':
    'component!=template|function|attribute-set|variable|mode|* names! visibility!=public|private|final|abstract',
  function: `name! as ${VISIBILITY} streamability override-extension-function? override?
    new-each-time=yes|true|1|no|false|0|maybe cache?`,
  'global-context-item/': 'as use=required|optional|absent',
  'import/': 'href!',
  'import-schema': 'namespace schema-location',
  'include/': 'href!',
  key: 'name! match! use composite? collation',
  'mode/': `name streamable? use-accumulators on-no-match=deep-copy|shallow-copy|deep-skip|shallow-skip|text-only-copy|fail
    on-multiple-match=use-last|fail warning-on-no-match? warning-on-multiple-match?
    typed=yes|true|1|no|false|0|strict|lax|unspecified visibility=public|private|final`,
  'namespace-alias/': 'stylesheet-prefix! result-prefix!',
  'output/': `name ${SERIALIZATION}`,
  param: 'name! select as required? tunnel? static?',
  'preserve-space/': 'elements!',
  'strip-space/': 'elements!',
  template: `match name priority mode as ${VISIBILITY}`,
  'use-package': 'name! package-version',
  variable: `name! select as static? ${VISIBILITY}`,
};

const INSTRUCTIONS = {
  'analyze-string': 'select! regex! flags',
  'apply-imports': '',
  'apply-templates': 'select mode',
  assert: 'test! select error-code',
  attribute: `name! namespace select separator ${VALIDATION}`,
  break: 'select',
  'call-template': 'name!',
  choose: '',
  comment: 'select',
  copy: `select copy-namespaces? inherit-namespaces? use-attribute-sets ${VALIDATION}`,
  'copy-of/': `select! copy-accumulators? copy-namespaces? ${VALIDATION}`,
  document: VALIDATION,
  element: `name! namespace inherit-namespaces? use-attribute-sets ${VALIDATION}`,
  evaluate: 'xpath! as base-uri with-params context-item namespace-context schema-aware',
  fallback: '',
  'for-each': 'select!',
  'for-each-group': 'select! group-by group-adjacent group-starting-with group-ending-with composite? collation',
  fork: '',
  if: 'test!',
  iterate: 'select!',
  map: '',
  'map-entry': 'key! select',
  merge: '',
  message: 'select terminate error-code',
  namespace: 'name! select',
  'next-iteration': '',
  'next-match': '',
  'number/': `value select level=single|multiple|any count from format lang letter-value ordinal start-at
    grouping-separator grouping-size`,
  'on-empty': 'select',
  'on-non-empty': 'select',
  'perform-sort': 'select',
  'processing-instruction': 'name! select',
  'result-document': `format href ${VALIDATION} ${SERIALIZATION} output-version`,
  sequence: 'select',
  'source-document': `href! streamable? use-accumulators ${VALIDATION}`,
  text: 'disable-output-escaping?',
  try: 'select rollback-output?',
  'value-of': 'select separator disable-output-escaping?',
  variable: DECLARATIONS.variable,
  'where-populated': '',
};

const PARTS = {
  'accept/':
    'component!=template|function|attribute-set|variable|mode|* names! visibility!=public|private|final|abstract|hidden',
  'accumulator-rule': 'match! phase=start|end select',
  catch: 'errors select',
  'context-item/': 'as use=required|optional|absent',
  'matching-substring': '',
  'merge-action': '',
  'merge-key': SORTING,
  'merge-source': `name for-each-item for-each-source select! streamable? use-accumulators sort-before-merge? ${VALIDATION}`,
  'non-matching-substring': '',
  'on-completion': 'select',
  otherwise: '',
  'output-character/': 'character! string!',
  override: '',
  package: `${OUTERMOST} name package-version declared-modes?`,
  sort: `${SORTING} stable`,
  stylesheet: OUTERMOST,
  transform: OUTERMOST,
  when: 'test!',
  'with-param': 'name! select as tunnel?',
};

/** Any XSLT element may have these, and so may a literal result element, in XSLT's namespace. */
export const STANDARD_ATTRIBUTES: readonly string[] = `default-collation default-mode default-validation
  exclude-result-prefixes expand-text extension-element-prefixes use-when version xpath-default-namespace`.split(/\s+/);

export interface AttributeRule {
  readonly isRequired: boolean;
  readonly values: readonly string[] | undefined;
}

export interface ElementRule {
  readonly isDeclaration: boolean;
  readonly isInstruction: boolean;
  readonly isEmpty: boolean;
  readonly attributes: ReadonlyMap<string, AttributeRule>;
}

export const BOOLEANS: readonly string[] = ['yes', 'no', 'true', 'false', '1', '0'];

function attributeOf(written: string): [string, AttributeRule] {
  const [, name, mark, values] = /^([\w-]+)([!?]?)(?:=(.*))?$/.exec(written) as string[];
  return [name, { isRequired: mark === '!', values: mark === '?' ? BOOLEANS : values?.split('|') }];
}

export const VOCABULARY: ReadonlyMap<string, ElementRule> = new Map(
  Object.entries({ ...DECLARATIONS, ...INSTRUCTIONS, ...PARTS }).map(([key, attributes]) => [
    key.replace('/', ''),
    {
      isDeclaration: key in DECLARATIONS,
      isInstruction: key in INSTRUCTIONS,
      isEmpty: key.endsWith('/'),
      attributes: new Map(attributes.split(/\s+/).filter(Boolean).map(attributeOf)),
    },
  ]),
);
