import { isName, isQName, shown } from '../base/characters.js';
import { Kind } from '../tree/kind.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../tree/names.js';
import { Scope } from '../tree/scope.js';
import type { RawName } from './raw-names.js';
import type { Scanner } from './scanner.js';

/** What was in force before an element declared namespaces or set xml:space. */
export interface ScopeChange {
  readonly outer: ScopeChange | undefined;
  readonly changedAt: number;
  readonly scopeIndex: number;
  readonly stripping: boolean;
  /** What each prefix that the element declares stood for. */
  readonly shadowed: (string | undefined)[];
}

function changeAt(scanner: Scanner, element: number): ScopeChange {
  const { change: outer, changedAt, scopeIndex, stripping } = scanner;
  if (outer !== undefined && changedAt === element) return outer;
  scanner.changedAt = element;
  scanner.change = { outer, changedAt, scopeIndex, stripping, shadowed: [] };
  return scanner.change;
}

/** To be called at the end of the element `scanner.changedAt`. */
export function undoChange(scanner: Scanner): void {
  const change = scanner.change as ScopeChange;
  for (let index = change.shadowed.length - 1; index >= 0; index--) {
    scanner.bindings?.set(scanner.scope.prefix, change.shadowed[index]);
    scanner.scope = scanner.scope.outer as Scope;
  }
  scanner.scopeIndex = change.scopeIndex;
  scanner.stripping = change.stripping;
  scanner.changedAt = change.changedAt;
  scanner.change = change.outer;
}

export function setSpace(scanner: Scanner, element: number, value: string): void {
  changeAt(scanner, element);
  scanner.stripping = value !== 'preserve' || scanner.options.environment.habits.stripsPreservedSpace;
}

/** Namespaces in XML 1.0, section 3. */
function declarationFault(prefix: string, uri: string): string | undefined {
  if (prefix === 'xmlns') return 'the prefix "xmlns" cannot be declared';
  if (uri === XMLNS_NAMESPACE) return `the namespace ${uri} cannot be declared`;
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE))
    return `the prefix "xml" and ${XML_NAMESPACE} belong only to each other`;
  return prefix !== '' && uri === ''
    ? `the prefix "${shown(prefix)}" cannot be bound to an empty namespace`
    : undefined;
}

export function declareNamespace(scanner: Scanner, element: number, attribute: RawName, uri: string, at: number): void {
  const prefix = attribute.prefix === '' ? '' : attribute.local;
  const fault = declarationFault(prefix, uri);
  if (fault !== undefined) scanner.recover('namespaces', fault, at);
  if (fault !== undefined || prefix === 'xml') return;
  scanner.bindings ??= new Map();
  changeAt(scanner, element).shadowed.push(scanner.bindings.get(prefix));
  scanner.bindings.set(prefix, uri);
  scanner.scope = new Scope(scanner.scope, prefix, uri);
  scanner.scopeIndex = scanner.tree.scopes.push(scanner.scope) - 1;
}

export function checkName(scanner: Scanner, kind: Kind, text: string, at: number): void {
  if (isQName(text)) return;
  const message = `"${shown(text)}" is not a valid name for an ${kind === Kind.Element ? 'element' : 'attribute'}`;
  if (!isName(text)) scanner.fail(message, at);
  scanner.recover('namespaces', message, at);
}

export function uriOfPrefix(scanner: Scanner, prefix: string): string | undefined {
  return scanner.bindings?.get(prefix) ?? scanner.outerScope.lookup(prefix);
}

/** Brings a raw name's `type` and `label` up to date with the scope. */
export function resolve(scanner: Scanner, rawName: RawName): void {
  const { prefix, local, kind } = rawName;
  const uri = prefix === '' && kind === Kind.Attribute ? '' : uriOfPrefix(scanner, prefix);
  if (uri === undefined) {
    const what = kind === Kind.Element ? `<${shown(rawName.text)}>` : `the attribute ${shown(rawName.text)}`;
    const hint = prefix === 'xmlns' ? undefined : `add xmlns:${shown(prefix)}="..." to this element or one around it`;
    scanner.recover('namespaces', `the prefix "${shown(prefix)}" of ${what} is not declared`, scanner.reached, hint);
  }
  if (uri === undefined || uri !== rawName.uri) {
    const { names } = scanner.tree;
    const name = uri === undefined ? names.name(kind, '', rawName.text, '') : names.name(kind, prefix, local, uri);
    rawName.uri = uri;
    rawName.type = name.type;
    rawName.label = name.label;
  }
  rawName.scope = uri === undefined ? undefined : scanner.scope;
}
