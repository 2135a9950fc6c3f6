import type { Habits } from '../compat/habits.js';
import { appended, EMPTY_LIST } from '../lists.js';
import { resolveName, splitName } from '../runtime/qualified-names.js';
import { tokensOf } from '../runtime/strings.js';
import { XSLT_NAMESPACE } from '../tree/names.js';
import { isQName } from '../xml/characters.js';
import { suggestion } from '../xpath/hints.js';
import { isBlank, type StyleElement } from './element.js';
import type { Problems } from './problems.js';

/* Reading the attributes and children of XSLT elements. What is wrong is reported, and something harmless returned. */

export function checkAttributes(element: StyleElement, allowed: readonly string[], problems: Problems): void {
  const { tree, node } = element;
  for (let index = 1; index <= tree.size[node]; index++) {
    const { uri, local, text } = tree.name(node + index);
    if (uri !== '' || allowed.includes(local)) continue;
    const detail = { attribute: text, hint: suggestion(local, allowed) };
    problems.questionable(element, `${element.name.text} has no attribute "${text}"`, detail);
  }
}

export function required(element: StyleElement, attribute: string, problems: Problems): string | undefined {
  const value = element.attribute(attribute);
  if (value === undefined) problems.invalid(element, `${element.name.text} needs the attribute "${attribute}"`);
  return value;
}

/** The expanded name of a QName that stands in an attribute. */
export function expand(element: StyleElement, attribute: string, written: string, problems: Problems): string {
  const name = resolveName(written, element.scope);
  if (name !== undefined) return name;
  if (!isQName(written.trim())) problems.invalid(element, `"${written}" is not a qualified name`, { attribute });
  else
    problems.report(element, 'UNKNOWN_PREFIX', `the prefix "${splitName(written)[0]}" is not declared`, { attribute });
  return written;
}

export function requiredName(element: StyleElement, problems: Problems): string {
  const written = required(element, 'name', problems);
  return written === undefined ? '' : expand(element, 'name', written, problems);
}

/** '' for the default mode. */
export function modeOf(element: StyleElement, problems: Problems): string {
  const written = element.attribute('mode');
  if (written === undefined || (element.forwards && !isQName(written.trim()))) return '';
  return expand(element, 'mode', written, problems);
}

export function isYes(element: StyleElement, attribute: string, problems: Problems): boolean {
  const value = element.attribute(attribute)?.trim() ?? 'no';
  if (value !== 'yes' && value !== 'no') {
    problems.questionable(element, `${attribute} must be "yes" or "no", not "${value}"`, { attribute });
  }
  return value === 'yes';
}

/** The children of an element that may hold only these XSLT elements. */
export function childrenAmong(
  element: StyleElement,
  allowed: readonly string[],
  problems: Problems,
): readonly StyleElement[] {
  const children = element.children();
  let kept: readonly StyleElement[] = EMPTY_LIST;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (typeof child === 'string') {
      if (!isBlank(child)) problems.questionable(element, `text cannot stand in ${element.name.text}`);
    } else if (allowed.some((local) => child.is(local))) kept = appended(kept, child);
    else if (!child.is('fallback')) {
      problems.questionable(child, `${child.name.text} cannot stand in ${element.name.text}`);
    }
  }
  return kept;
}

function withNamespaces(
  known: ReadonlySet<string>,
  element: StyleElement,
  attribute: string,
  uri: string,
  problems: Problems,
  byPrefix = false,
): ReadonlySet<string> {
  const prefixes = element.attribute(attribute, uri);
  if (prefixes === undefined) return known;
  const namespaces = new Set(known);
  for (const prefix of tokensOf(prefixes)) {
    const namespace = element.scope.lookup(prefix === '#default' ? '' : prefix);
    if (namespace === undefined) problems.questionable(element, `${attribute} names the undeclared prefix "${prefix}"`);
    else if (namespace !== '') namespaces.add(byPrefix ? prefix.replace('#default', '') : namespace);
  }
  return namespaces;
}

/** Applies the attributes that xsl:stylesheet and literal result elements pass on to their descendants. */
export function applyInherited(element: StyleElement, problems: Problems, { rootNamesPrefixes }: Habits): void {
  const uri = element.name.uri === XSLT_NAMESPACE ? '' : XSLT_NAMESPACE;
  const version = element.attribute('version', uri);
  if (version !== undefined) element.forwards = Number(version) !== 1;
  if (rootNamesPrefixes && element.parent !== undefined) return;
  element.extensions = withNamespaces(
    element.extensions,
    element,
    'extension-element-prefixes',
    uri,
    problems,
    rootNamesPrefixes,
  );
  element.excluded = withNamespaces(element.excluded, element, 'exclude-result-prefixes', uri, problems);
}
