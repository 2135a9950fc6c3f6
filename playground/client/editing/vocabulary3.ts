/** What completion knows of XSLT 3.0. It is the compiler's own table, with the summaries and snippets of 1.0. */
import { BOOLEANS, type ElementRule, STANDARD_ATTRIBUTES, VOCABULARY } from '../../../engine/xslt3/read/vocabulary.js';
import { ELEMENTS, type Vocabulary, words, XSLT_1, type XsltElement } from './vocabulary.js';

/** Where an element can stand, besides at the top or among instructions. */
const PARENTS: Readonly<Record<string, string>> = {
  accept: 'use-package',
  'accumulator-rule': 'accumulator',
  catch: 'try',
  'context-item': 'template',
  'matching-substring': 'analyze-string',
  'merge-action': 'merge',
  'merge-key': 'merge-source',
  'merge-source': 'merge',
  'non-matching-substring': 'analyze-string',
  'on-completion': 'iterate',
  'output-character': 'character-map',
  override: 'use-package',
  package: 'document',
  param: 'iterate',
  sort: 'for-each-group perform-sort',
  'with-param': 'apply-imports next-match next-iteration evaluate',
};

/** These are optional, but nearly always written. */
const USUAL: Readonly<Record<string, string>> = { 'for-each-group': 'group-by', sequence: 'select' };

function elementOf(name: string, { isDeclaration, isInstruction, isEmpty, attributes }: ElementRule): XsltElement {
  const old = ELEMENTS.get(name);
  const places = [...(old?.places ?? []), ...words(PARENTS[name] ?? '')];
  if (isDeclaration) places.push('top');
  if (isInstruction) places.push('body');
  const own = [...attributes].map(([attribute, { isRequired }]) =>
    isRequired || USUAL[name] === attribute || old?.attributes.includes(`${attribute}!`) ? `${attribute}!` : attribute,
  );
  const standard = STANDARD_ATTRIBUTES.map((each) =>
    each === 'version' && places.includes('document') ? 'version!' : each,
  );
  return {
    places,
    attributes: [...own, ...standard],
    isEmpty: old?.isEmpty ?? (isEmpty || name === 'sequence'),
    summary: old?.summary ?? (isInstruction ? 'An instruction' : isDeclaration ? 'A declaration' : ''),
  };
}

export const XSLT_3: Vocabulary = {
  elements: new Map(
    [...VOCABULARY].flatMap(([name, rule]) => (name === 'import-schema' ? [] : [[name, elementOf(name, rule)]])),
  ),
  withoutBody: [
    ...XSLT_1.withoutBody,
    ...words('package use-package override accumulator character-map analyze-string merge merge-source'),
    ...words('apply-imports next-match next-iteration evaluate'),
  ],
  expressions: [
    ...XSLT_1.expressions,
    ...words('group-by group-adjacent group-starting-with group-ending-with initial-value key xpath use-when'),
    ...words('context-item namespace-context with-params for-each-item for-each-source'),
  ],
  choices(element, attribute) {
    if (attribute === 'method') return words('xml html xhtml text json adaptive');
    const values = attribute === 'expand-text' ? BOOLEANS : VOCABULARY.get(element)?.attributes.get(attribute)?.values;
    return values === BOOLEANS ? ['yes', 'no'] : (values ?? XSLT_1.choices(element, attribute));
  },
};
