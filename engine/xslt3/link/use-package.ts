import { ANYTHING, ITEM, isSubtype, one, type SequenceType } from '../../xdm/sequence-type.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import { componentOf, DUPLICATES } from './declare.js';
import { type Component, GlobalVariable, StylesheetFunction, Template } from './model.js';
import type { Package } from './package.js';
import type { Stylesheet } from './stylesheet.js';
import { compareVersions, parseRanges, parseVersion } from './versions.js';
import { bestSelector, mayBecome, selectorsOf } from './visibility.js';

export const PACKAGE_HINT = 'give its file with --package, or in the option "packages"';

/** The latest of the caller's packages that has a name and an accepted version. */
export function latestPackage(
  { documents, options }: Stylesheet,
  name: string | undefined,
  accepts: NonNullable<ReturnType<typeof parseRanges>>,
): DocumentSource | undefined {
  const candidates = (options.packages ?? []).flatMap((source) => {
    const level = { precedence: 0, lowest: 0 };
    const top = new StyleElement(documents.tree, documents.elementOf(source), undefined, level, () => true);
    const version = parseVersion(top.get('package-version') ?? '1');
    return top.word('name') === name && version !== undefined && accepts(version) ? { source, version } : [];
  });
  return candidates.sort((left, right) => compareVersions(right.version, left.version))[0]?.source;
}

/** The package that xsl:use-package names. */
export function packageFor(element: StyleElement, { stylesheet }: Package): DocumentSource {
  const range = element.word('package-version') ?? '*';
  const accepts =
    parseRanges(range) ?? element.fail('XTSE0020', `"${range}" is not a range of versions`, 'package-version');
  return (
    latestPackage(stylesheet, element.word('name'), accepts) ??
    element.fail('XTSE3000', `there is no package ${element.word('name')} of version ${range}`, 'name', PACKAGE_HINT)
  );
}

const isSame = (one = ANYTHING, other = ANYTHING): boolean => isSubtype(one, other) && isSubtype(other, one);

function templatesAgree(original: Template, override: Template): boolean {
  const contextType = ({ contextItem }: Template): SequenceType => one(contextItem.type ?? ITEM);
  const keeps = original.parameters.every((wanted) => {
    const found = override.parameters.find(({ name }) => name === wanted.name);
    if (found === undefined) return wanted.isTunnel;
    return (
      found.isTunnel === wanted.isTunnel && found.isRequired === wanted.isRequired && isSame(found.type, wanted.type)
    );
  });
  const addsOnlyOptions = override.parameters.every(
    ({ name, isRequired }) => !isRequired || original.parameters.some((each) => each.name === name),
  );
  const hasSameFocus =
    original.contextItem.use === override.contextItem.use && isSame(contextType(original), contextType(override));
  return keeps && addsOnlyOptions && hasSameFocus && isSame(original.type, override.type);
}

/** XSLT 3.0, section 3.5.3.3. */
function agree(original: Component, override: Component): boolean {
  if (original instanceof Template) return templatesAgree(original, override as Template);
  if (original instanceof GlobalVariable) return isSame(original.type, (override as GlobalVariable).type);
  if (!(original instanceof StylesheetFunction)) return true;
  const [one, other] = [original.signature, (override as StylesheetFunction).signature];
  const isStable = ({ element }: Component): boolean =>
    ['no', 'false', '0'].includes(element.word('new-each-time') ?? '');
  const types = one.parameters.every((type, index) => isSame(type, other.parameters[index]));
  return types && isSame(one.result, other.result) && isStable(original) === isStable(override);
}

function override(element: StyleElement, owner: Package, used: Package): void {
  validate(element);
  const component = componentOf(element, owner) as Component;
  if (component.name === '') return;
  const key = `${component.kind} ${component.name}`;
  const what = `the ${component.kind} ${element.word('name')}`;
  const entry =
    used.entries.get(key) ??
    element.fail('XTSE3058', `the package has no ${component.kind} ${element.word('name')} to override`);
  if (entry.component.override !== undefined && DUPLICATES[component.kind])
    element.fail(DUPLICATES[component.kind], `${what} is overridden twice`);
  if (owner.entries.has(key)) element.fail('XTSE3055', `${what} is overridden here and also declared elsewhere`);
  if (entry.visibility !== 'public' && entry.visibility !== 'abstract')
    element.fail('XTSE3060', `${what} is ${entry.visibility}, so it cannot be overridden`);
  if (!agree(entry.component, component))
    element.fail('XTSE3070', `${what} has another signature than the one that it overrides`);
  entry.component.override = component;
  component.original = entry.component;
  owner.entries.set(key, { component, visibility: 'private' });
}

/** Takes the components of a used package into the one that uses it (XSLT 3.0, section 3.5.3.2). */
export function usePackage(element: StyleElement, owner: Package, used: Package): void {
  const parts = element.parts('accept', 'override');
  for (const part of parts.filter((each) => each.is('override'))) {
    validate(part);
    for (const each of part.parts('template', 'function', 'variable', 'param', 'attribute-set'))
      override(each, owner, used);
  }
  const selectors = selectorsOf(parts.filter((each) => each.is('accept')));
  const offered = [...used.entries].filter(([, { visibility }]) => visibility !== 'private' && visibility !== 'hidden');
  for (const { element: accept, token, isExact, selects } of selectors) {
    const [, entry] = offered.find(([, { component }]) => selects(component)) ?? [];
    const isPrivate =
      [...used.entries.values()].some(({ component }) => selects(component)) &&
      !/^(private|hidden)$/.test(accept.word('visibility') ?? '');
    if (isExact && entry === undefined)
      accept.fail(isPrivate ? 'XTSE3040' : 'XTSE3030', `the package offers no ${accept.word('component')} ${token}`);
    if (isExact && entry?.component.override !== undefined)
      accept.fail('XTSE3051', `${token} is overridden, so it cannot be accepted too`);
  }
  for (const [key, { component, visibility: given }] of offered) {
    if (component.override !== undefined) continue;
    const fitting = selectors.filter(
      (each) => each.isExact || each.visibility === 'hidden' || mayBecome(given, each.visibility),
    );
    const selector = bestSelector(fitting, component);
    if (selector !== undefined && selector.visibility !== 'hidden' && !mayBecome(given, selector.visibility)) {
      selector.element.fail(
        'XTSE3040',
        `${selector.token} is ${given}, so it cannot be accepted as ${selector.visibility}`,
      );
    }
    const visibility =
      selector?.visibility ?? (given === 'abstract' ? 'hidden' : component.element.is('param') ? 'public' : 'private');
    if (visibility === 'hidden') continue;
    if (owner.entries.has(key))
      element.fail('XTSE3050', `there are two of the ${key}`, undefined, 'hide one with xsl:accept');
    owner.entries.set(key, { component, visibility });
  }
}
