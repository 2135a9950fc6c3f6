import { XML_NAMESPACE, XSLT_NAMESPACE } from '../../tree/names.js';
import { SCHEMA_NAMESPACE } from '../../xdm/atomic-types.js';
import { ERROR_NAMESPACE } from '../../xdm/errors.js';
import type { QName } from '../../xdm/items.js';
import { ANYTHING, type ItemType, type SequenceType } from '../../xdm/sequence-type.js';
import { STANDARD_PREFIXES } from '../../xpath3/check/built-ins.js';
import { parseSequenceType } from '../../xpath3/syntax/types.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import {
  AttributeSet,
  type Component,
  GlobalVariable,
  type ParameterDeclaration,
  StylesheetFunction,
  Template,
} from './model.js';
import type { Package } from './package.js';

const RESERVED = [
  XSLT_NAMESPACE,
  XML_NAMESPACE,
  ERROR_NAMESPACE,
  `${SCHEMA_NAMESPACE}-instance`,
  ...STANDARD_PREFIXES.values(),
];

export const isReserved = (uri: string): boolean => RESERVED.includes(uri);

/** The expanded name that an element declares, or '' if it has none. */
export function declaredName(element: StyleElement): string {
  if (!element.has('name')) return '';
  const { uri, local, text, expanded } = element.qName('name');
  const isInitial = element.is('template') && uri === XSLT_NAMESPACE && local === 'initial-template';
  if (isReserved(uri) && !isInitial) element.fail('XTSE0080', `the namespace of the name ${text} is reserved`, 'name');
  return expanded;
}

export function declaredType(element: StyleElement): SequenceType | undefined {
  const text = element.get('as');
  return text === undefined ? undefined : element.reading('as', () => parseSequenceType(text, element));
}

export function parametersOf(element: StyleElement, start = 0): ParameterDeclaration[] {
  const names = new Set<string>();
  return element.leading('param', start).map((each) => {
    validate(each);
    const name = declaredName(each);
    if (names.size === names.add(name).size)
      each.fail('XTSE0580', `there are two parameters named ${each.word('name')}`);
    if (each.flag('static')) each.fail('XTSE0090', 'only a global parameter can be static');
    const [isTunnel = false, isRequired = false] = [each.flag('tunnel'), each.flag('required')];
    if (isTunnel && !element.is('template'))
      each.fail('XTSE0020', 'only a parameter of a template can be a tunnel parameter');
    const hasDefault = each.has('select') || each.children.length > 0;
    if (hasDefault && element.is('function')) each.fail('XTSE0760', 'a parameter of a function cannot have a default');
    if (hasDefault && isRequired) each.fail('XTSE0010', 'a required parameter cannot have a default');
    if (each.has('required') && isRequired !== element.is('function') && !element.is('template')) {
      each.fail('XTSE0020', `required cannot be "${each.word('required')}" in ${element.name.text}`);
    }
    return { name, element: each, type: declaredType(each), isTunnel, isRequired };
  });
}

/** What xsl:context-item or xsl:global-context-item says. */
export function contextItemOf(element: StyleElement): { use: string; type: ItemType | undefined } {
  validate(element);
  const [use = 'optional', type] = [element.word('use'), declaredType(element)];
  if (type !== undefined && (type.least !== 1 || type.most !== 1))
    element.fail('XTSE0020', 'a context item is one item, so its type has no ?, * or +', 'as');
  if (type !== undefined && use === 'absent') {
    element.fail(element.is('context-item') ? 'XTSE3088' : 'XTSE3089', 'a context item that is absent has no type');
  }
  return { use, type: type?.item };
}

function templateOf(element: StyleElement, owner: Package): Template {
  const template = new Template(element.isXslt ? declaredName(element) : '', element, owner);
  owner.templates.push(template);
  if (!element.isXslt) return template;
  if (!element.has('match') && (!element.has('name') || element.has('mode') || element.has('priority'))) {
    element.fail(
      'XTSE0500',
      element.has('name') ? 'a template with a mode or a priority needs "match"' : 'a template needs "match" or "name"',
    );
  }
  if (element.has('visibility') && !element.has('name'))
    element.fail('XTSE0500', 'only a named template has a visibility');
  const [declaration] = element.leading('context-item');
  if (declaration !== undefined) template.contextItem = contextItemOf(declaration);
  if (template.contextItem.use === 'absent' && !element.has('name'))
    declaration.fail('XTSE0020', 'a template rule always has a context item');
  template.parameters = parametersOf(element, declaration === undefined ? 0 : 1);
  template.type = declaredType(element);
  return template;
}

function functionOf(element: StyleElement, owner: Package): StylesheetFunction {
  if (element.qName('name').uri === '') element.fail('XTSE0740', 'the name of a function needs a prefix', 'name');
  const [older, newer] = [element.flag('override'), element.flag('override-extension-function')];
  if ((older ?? newer) !== (newer ?? older))
    element.fail('XTSE0020', 'override and override-extension-function disagree');
  const parameters = parametersOf(element).map(({ type }) => type ?? ANYTHING);
  const component = new StylesheetFunction(`${declaredName(element)}#${parameters.length}`, element, owner);
  component.signature = { parameters, result: declaredType(element) ?? ANYTHING };
  return component;
}

/** A func:function is kept among the named templates, under a name that none of them can have. */
export const functionKey = ({ expanded }: QName): string => `${expanded}()`;

function exsltFunctionOf(element: StyleElement, owner: Package): Template {
  const name = element.qName('name');
  if (name.uri === '') element.fail('XTSE0740', 'the name of a function needs a prefix', 'name');
  const template = new Template(functionKey(name), element, owner);
  template.parameters = parametersOf(element);
  return template;
}

function variableOf(element: StyleElement, owner: Package): GlobalVariable {
  const component = new GlobalVariable(declaredName(element), element, owner);
  if (element.flag('tunnel')) element.fail('XTSE0020', 'a global parameter cannot be a tunnel parameter');
  if (element.flag('required') && (element.has('select') || element.children.length > 0)) {
    element.fail('XTSE0010', 'a required parameter cannot have a default');
  }
  component.type = declaredType(element);
  return component;
}

/** The component that a top-level element declares, if it declares one by itself. */
export function componentOf(element: StyleElement, owner: Package): Component | undefined {
  if (element.is('template') || element.parent === undefined) return templateOf(element, owner);
  if (element.isExsltFunction) return exsltFunctionOf(element, owner);
  if (element.is('function')) return functionOf(element, owner);
  if (element.is('variable') || element.is('param')) return variableOf(element, owner);
  if (!element.is('attribute-set')) return undefined;
  const name = declaredName(element);
  const known = element.parent.is('override') ? undefined : owner.entries.get(`attribute-set ${name}`)?.component;
  const set = (known as AttributeSet | undefined) ?? new AttributeSet(name, element, owner);
  set.elements.push(element);
  return set;
}

export const DUPLICATES: Readonly<Record<string, string>> = {
  template: 'XTSE0660',
  function: 'XTSE0770',
  variable: 'XTSE0630',
};

/** Enters a package's own declarations, which come in order of rising import precedence. */
export function declare(owner: Package, elements: readonly StyleElement[]): void {
  const clashes = new Map<string, Component>();
  for (const element of elements) {
    const component = owner.stylesheet.attempt(() => componentOf(element, owner));
    if (component === undefined) {
      const key = element.isXslt ? element.name.local : 'extension';
      owner.declarations.set(key, [...owner.declared(key), element]);
    } else if (component.name !== '') {
      const key = `${component.kind} ${component.name}`;
      const earlier = owner.entries.get(key)?.component;
      if (earlier?.element.level === element.level && earlier !== component) clashes.set(key, component);
      else clashes.delete(key);
      owner.entries.set(key, { component, visibility: 'private' });
    }
  }
  for (const { kind, element } of clashes.values()) {
    owner.stylesheet.attempt(() =>
      element.fail(DUPLICATES[kind], `there is another ${kind} named ${element.word('name')}`),
    );
  }
}
