import { isNCName, isQName, shown } from '../../base/characters.js';
import { resolveName, splitName } from '../../core/values/qualified-names.js';
import { expandedName } from '../../tree/names.js';
import type { Scope } from '../../tree/scope.js';
import { Type } from '../../xdm/atomic-types.js';
import { castText } from '../../xdm/cast.js';
import { raise } from '../../xdm/errors.js';
import { Atomic, anyUri, type QName, qName } from '../../xdm/items.js';
import { collapseSpace, trimSpace } from '../../xdm/lexical/space.js';
import { type BuiltIn, fn, fnAt } from './definition.js';

/** The expanded name of `local`, `prefix:local` or `Q{uri}local`, or undefined if it is none or its prefix is unknown. */
export function expandEQName(text: string, scope: Scope): string | undefined {
  const [, uri, local] = /^Q\{([^{}]*)\}(.*)$/.exec(trimSpace(text)) ?? [];
  if (uri === undefined) return resolveName(text, scope);
  return isNCName(local) ? expandedName(collapseSpace(uri), local) : undefined;
}

function lexicalName(text: string): string {
  const name = trimSpace(text);
  return isQName(name) ? name : raise('FOCA0002', `"${shown(text)}" is not a qualified name`);
}

function makeQName(uri: string | undefined, text: string): Atomic<QName> {
  const [prefix, local] = splitName(lexicalName(text));
  if (prefix !== '' && !uri) raise('FOCA0002', `"${shown(text)}" has a prefix, so it needs a namespace`);
  return qName(prefix, local, uri ?? '');
}

const ncName = (text: string | undefined): Atomic | undefined => (text ? new Atomic(Type.NcName, text) : undefined);

export const QNAME_FUNCTIONS: readonly BuiltIn[] = [
  fn('QName(xs:string?, xs:string) as xs:QName', makeQName),
  fnAt('resolve-QName(xs:string?, element()) as xs:QName?', ({ tree }, text: string | undefined, element: number) =>
    text === undefined ? undefined : castText(lexicalName(text), Type.QName, tree.scope(element)),
  ),
  fn('prefix-from-QName(xs:QName?) as xs:NCName?', (name?: Atomic<QName>) => ncName(name?.value.prefix)),
  fn('local-name-from-QName(xs:QName?) as xs:NCName?', (name?: Atomic<QName>) => ncName(name?.value.local)),
  fn('namespace-uri-from-QName(xs:QName?) as xs:anyURI?', (name?: Atomic<QName>) => name && anyUri(name.value.uri)),
  fnAt(
    'namespace-uri-for-prefix(xs:string?, element()) as xs:anyURI?',
    ({ tree }, prefix: string | undefined, element: number) => {
      const uri = tree.scope(element).lookup(prefix ?? '');
      return uri ? anyUri(uri) : undefined;
    },
  ),
  fnAt('in-scope-prefixes(element()) as xs:string*', ({ tree }, element: number) => [
    'xml',
    ...tree.scope(element).bindings.map(([prefix]) => prefix),
  ]),
];
