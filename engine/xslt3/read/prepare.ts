import { suggestion } from '../../base/likeness.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import { collationOf } from '../../xpath3/collations/collations.js';
import { resolveUri } from '../../xpath3/uris.js';
import type { StyleElement } from './element.js';
import { STANDARD_ATTRIBUTES, VOCABULARY } from './vocabulary.js';

/** Evaluates the expressions that are settled while a stylesheet is read. */
export interface StaticEvaluator {
  test(element: StyleElement, text: string): boolean;
  template(element: StyleElement, text: string): string;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;
export const isDecimal = (text: string): boolean => DECIMAL.test(text);

const LITERAL_ATTRIBUTES = [...STANDARD_ATTRIBUTES, 'inherit-namespaces', 'use-attribute-sets', 'type', 'validation'];

function namespacesIn(element: StyleElement, attribute: string, inherited: ReadonlySet<string>): ReadonlySet<string> {
  const prefixes = element.tokens(attribute);
  if (prefixes.length === 0) return inherited;
  const isExclusion = attribute === 'exclude-result-prefixes';
  const uris = prefixes.flatMap((prefix) => {
    if (prefix === '#all' && isExclusion && prefixes.length === 1) return element.scope.bindings.map(([, uri]) => uri);
    const code = !isExclusion
      ? 'XTSE1430'
      : prefix === '#default'
        ? 'XTSE0809'
        : prefix === '#all'
          ? 'XTSE0020'
          : 'XTSE0808';
    return (
      element.lookup(prefix === '#default' ? '' : prefix) ||
      element.fail(code, `the prefix "${prefix}" is not declared`, attribute)
    );
  });
  return new Set([...inherited, ...uris]);
}

function defaultCollation(element: StyleElement): string {
  const uris = element.tokens('default-collation').map((uri) => resolveUri(uri, element.baseUri) ?? uri);
  const known = uris.find((uri) => collationOf(uri, '') !== undefined);
  return known ?? element.fail('XTSE0125', `no collation of "${uris.join(' ')}" is known`, 'default-collation');
}

/** Those that `use-when` and shadow attributes depend on. */
function inheritForStatics(element: StyleElement): void {
  const version = element.is('output') ? undefined : element.word('version');
  if (version !== undefined) {
    if (!isDecimal(version)) element.fail('XTSE0110', `the version must be a number, not "${version}"`, 'version');
    element.version = Number(version);
  }
  element.elementNamespace = element.word('xpath-default-namespace') ?? element.elementNamespace;
}

function inherit(element: StyleElement): void {
  if (element.has('default-collation')) element.collation = defaultCollation(element);
  const mode = element.word('default-mode');
  if (mode !== undefined) element.defaultMode = mode === '#unnamed' ? '' : element.expanded('default-mode');
  element.expandsText = element.flag('expand-text') ?? element.expandsText;
  element.excluded = namespacesIn(element, 'exclude-result-prefixes', element.excluded);
  element.extensions = namespacesIn(element, 'extension-element-prefixes', element.extensions);
  const validation = element.word('default-validation') ?? 'strip';
  if (validation !== 'strip' && validation !== 'preserve') {
    element.fail(validation === 'strict' ? 'XTSE1660' : 'XTSE0020', `default-validation cannot be "${validation}"`);
  }
}

function applyShadows(element: StyleElement, statics: StaticEvaluator, only?: (name: string) => boolean): void {
  for (const [name, text] of element.attributes) {
    if (name[0] !== '_' || only?.(name.slice(1)) === false) continue;
    element.attributes.delete(name);
    element.attributes.set(
      name.slice(1),
      element.reading(name, () => statics.template(element, text)),
    );
  }
}

/** A `Preparation`. */
export function prepare(element: StyleElement, statics: StaticEvaluator): boolean {
  const { parent, isXslt, tree, node } = element;
  if (tree.size[node] === 0) return true;
  // Data at the top level means nothing to XSLT.
  if (!isXslt && parent?.parent === undefined && parent?.isXslt && !element.isExsltFunction)
    return !element.has('use-when') || statics.test(element, element.get('use-when') as string);
  if (isXslt && parent?.isForwards && parent.parent === undefined && !VOCABULARY.has(element.name.local)) return true;
  if (isXslt) applyShadows(element, statics, (name) => name === 'use-when' || name === 'version');
  inheritForStatics(element);
  const condition = element.get('use-when');
  if (condition !== undefined && !element.reading('use-when', () => statics.test(element, condition))) return false;
  if (isXslt) applyShadows(element, statics);
  inheritForStatics(element);
  inherit(element);
  return true;
}

export function refuseSchemaAwareness(element: StyleElement, what: string, code = 'XTSE1660'): never {
  const hint = 'xsltkit is a basic XSLT processor, as Saxon-HE is; check the documents with "xsltkit validate"';
  element.fail(code, `${what} needs schema awareness, which is not supported`, undefined, hint);
}

function checkValidation(element: StyleElement): void {
  if (element.has('type') && element.has('validation'))
    element.fail('XTSE1505', 'type and validation exclude each other');
  if (element.has('type')) refuseSchemaAwareness(element, 'the attribute "type"');
  if (element.word('validation') === 'strict') refuseSchemaAwareness(element, 'validation="strict"');
}

/** Checks an element's attributes against the vocabulary. */
export function validate(element: StyleElement): void {
  const { tree, node, name, isXslt, isForwards } = element;
  for (let attribute = node + tree.size[node]; attribute > node; attribute--) {
    const { uri, local, text } = tree.name(attribute);
    if (uri !== XSLT_NAMESPACE || isForwards || (!isXslt && LITERAL_ATTRIBUTES.includes(local))) continue;
    element.fail(isXslt ? 'XTSE0090' : 'XTSE0805', `${name.text} cannot have the attribute "${text}"`, text);
  }
  const rule = isXslt ? VOCABULARY.get(name.local) : undefined;
  if (rule !== undefined) {
    for (const [attribute, { isRequired }] of rule.attributes) {
      if (isRequired && !element.attributes.has(attribute))
        element.fail('XTSE0010', `${name.text} needs the attribute "${attribute}"`);
    }
    for (const [attribute, value] of element.attributes) {
      const known = rule.attributes.get(attribute);
      if (known === undefined && !STANDARD_ATTRIBUTES.includes(attribute) && !isForwards) {
        element.fail(
          'XTSE0090',
          `${name.text} has no attribute "${attribute}"`,
          attribute,
          suggestion(attribute, rule.attributes.keys()),
        );
      }
      if (known?.values !== undefined && !known.values.includes(value.trim())) {
        element.fail(
          'XTSE0020',
          `${attribute} cannot be "${value}"`,
          attribute,
          `it is one of ${known.values.join(', ')}`,
        );
      }
    }
    const content = rule.isEmpty
      ? element.children.filter((child) => typeof child === 'string' || !child.is('fallback'))
      : [];
    if (content.length > 0) element.fail('XTSE0260', `${name.text} must be empty`);
  }
  if (!isXslt || rule?.attributes.has('validation')) checkValidation(element);
}
