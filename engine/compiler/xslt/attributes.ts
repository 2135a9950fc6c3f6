import { isQName } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { suggestion } from '../../base/likeness.js';
import { appended, EMPTY_LIST } from '../../base/lists.js';
import { resolveName, splitName } from '../../core/values/qualified-names.js';
import { tokensOf } from '../../core/values/strings.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import { isBlank, type StyleElement } from './element.js';
import type { XsltHabits } from './habits.js';
import { type Problems, Tolerance } from './problems.js';

/* Reading the attributes and children of XSLT elements. What is wrong is reported, and something harmless returned. */

export function checkAttributes(element: StyleElement, allowed: readonly string[], problems: Problems): void {
  const { tree, node } = element;
  for (let index = 1; index <= tree.size[node]; index++) {
    const { uri, local, text } = tree.name(node + index);
    if (uri !== '' || allowed.includes(local)) continue;
    const detail = { attribute: text, hint: suggestion(local, allowed) };
    problems.tolerate(Tolerance.Any, element, `${element.name.text} has no attribute "${text}"`, detail);
  }
}

export function required(
  element: StyleElement,
  attribute: string,
  problems: Problems,
  tolerance: Tolerance = Tolerance.Lenient,
): string | undefined {
  const value = element.attribute(attribute);
  if (value === undefined)
    problems.invalidate(tolerance, element, `${element.name.text} needs the attribute "${attribute}"`);
  return value;
}

export function unknownPrefix(prefix: string): XsltError {
  return new XsltError('UNKNOWN_PREFIX', `the prefix "${prefix}" is not declared`);
}

/** The expanded name of a QName that stands in an attribute. What is no such name gives one that no other can equal. */
export function expand(
  element: StyleElement,
  attribute: string,
  written: string,
  problems: Problems,
  ifMalformed: Tolerance = Tolerance.Lenient,
  ifUndeclared: Tolerance = Tolerance.Lenient,
): string {
  const name = resolveName(written, element.scope);
  if (name !== undefined) return name;
  if (isQName(written.trim()))
    problems.invalidate(ifUndeclared, element, unknownPrefix(splitName(written)[0]), { attribute });
  else problems.invalidate(ifMalformed, element, `"${written}" is not a qualified name`, { attribute });
  return written || ' ';
}

export function requiredName(element: StyleElement, problems: Problems): string {
  const written = required(element, 'name', problems);
  return written === undefined ? '' : expand(element, 'name', written, problems);
}

/** As `requiredName`, for a declaration that does no harm if nothing can refer to it. */
export function declaredName(
  element: StyleElement,
  problems: Problems,
  ifMissing: Tolerance,
  ifMalformed: Tolerance,
  ifUndeclared?: Tolerance,
): string {
  return problems.contain(() => {
    const written = required(element, 'name', problems, ifMissing);
    return written === undefined ? '' : expand(element, 'name', written, problems, ifMalformed, ifUndeclared);
  });
}

/** '' for the default mode. */
export function modeOf(element: StyleElement, problems: Problems, ifMalformed?: Tolerance): string {
  const written = element.attribute('mode');
  if (written === undefined || (element.forwards && !isQName(written.trim()))) return '';
  return expand(element, 'mode', written, problems, ifMalformed);
}

/** Where the XSLT elements that are not instructions belong. */
export const PLACES: ReadonlyMap<string, string> = new Map([
  ['param', 'at the top level or at the start of a template'],
  ['sort', 'in xsl:apply-templates or at the start of xsl:for-each'],
  ['with-param', 'in xsl:call-template or xsl:apply-templates'],
  ['when', 'in xsl:choose'],
  ['otherwise', 'in xsl:choose'],
  ...'template import include output key attribute-set decimal-format namespace-alias strip-space preserve-space'
    .split(' ')
    .map((local): [string, string] => [local, 'at the top level']),
]);

/** What is wrong with one of `PLACES` that stands among instructions. */
export function misplaced({ name }: StyleElement): string {
  return `${name.text} can stand only ${PLACES.get(name.local)}`;
}

export function isYes(element: StyleElement, attribute: string, problems: Problems): boolean {
  const value = element.attribute(attribute)?.trim() ?? 'no';
  if (value !== 'yes' && value !== 'no') {
    problems.tolerate(Tolerance.Any, element, `${attribute} must be "yes" or "no", not "${value}"`, { attribute });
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
      if (!isBlank(child)) problems.tolerate(Tolerance.Any, element, `text cannot stand in ${element.name.text}`);
    } else if (allowed.some((local) => child.is(local))) kept = appended(kept, child);
    else if (!child.is('fallback')) {
      problems.tolerate(Tolerance.Any, child, `${child.name.text} cannot stand in ${element.name.text}`);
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
    if (namespace === undefined)
      problems.tolerate(Tolerance.Any, element, `${attribute} names the undeclared prefix "${prefix}"`);
    else if (namespace !== '') namespaces.add(byPrefix ? prefix.replace('#default', '') : namespace);
  }
  return namespaces;
}

/** Applies the attributes that xsl:stylesheet and literal result elements pass on to their descendants. */
export function applyInherited(element: StyleElement, problems: Problems, { rootNamesPrefixes }: XsltHabits): void {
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
