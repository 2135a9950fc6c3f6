/** What tells XSLT 1.0 from the later versions, element by element. */

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

export const LATER_ELEMENTS = words(`accept accumulator accumulator-rule analyze-string assert break catch character-map
  context-item document evaluate expose for-each-group fork function global-context-item import-schema iterate map
  map-entry merge mode namespace next-iteration next-match on-empty on-non-empty override package perform-sort
  result-document sequence source-document try use-package where-populated`);

/** On any XSLT element or, in XSLT's namespace, on any other. */
export const LATER_ATTRIBUTES = words(`allow-duplicate-names as build-tree byte-order-mark collation composite
  copy-accumulators copy-namespaces default-collation default-mode default-validation error-code escape-uri-attributes
  expand-text exponent-separator html-version include-content-type inherit-namespaces input-type-annotations
  item-separator json-node-output-method normalization-form ordinal parameter-document required separator stable
  start-at static streamable suppress-indentation tunnel type undeclare-prefixes use-character-maps use-when validation
  visibility xpath-default-namespace`);

/** The elements that got `select` later. */
export const LATER_SELECTING = words('attribute comment copy message number processing-instruction');
/** Those that could only be empty, with the attribute that content can now stand in for. */
export const LATER_CONTENT = new Map(Object.entries({ 'value-of': 'select', key: 'use', sort: 'select' }));

/** By `element attribute` or by attribute: the values that came later. */
export const LATER_VALUES = new Map<string, RegExp>([
  ['output name', /^/],
  ['output method', /json|adaptive/],
  ['template name', /:initial-template\s*$/],
  ['message terminate', /\{|true|1/],
  ['exclude-result-prefixes', /#all/],
  ['mode', /#|\S\s+\S/],
  ['elements', /\*:|Q\{/],
  ['disable-output-escaping', /true|1/],
  ['omit-xml-declaration', /true|1/],
  ['indent', /true|1/],
]);

export const EXPRESSIONS = words('select test use value');
export const PATTERNS = words('match count from');
