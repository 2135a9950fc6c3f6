import { isNCName, isQName } from '../../base/characters.js';
import type { Machine } from '../../core/machine/machine.js';
import { scopeOf, splitName } from '../../core/values/qualified-names.js';
import { Kind } from '../../tree/kind.js';
import { type Name, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../tree/names.js';
import type { Binding, Scope } from '../../tree/scope.js';
import { raise } from '../../xdm/errors.js';
import { QName } from '../../xdm/items.js';

/** A QName or `Q{uri}local`. Undefined if it is neither, or if its prefix is not declared. */
export function parseName(text: string, scope: Scope, unprefixed = ''): QName | undefined {
  const written = text.trim();
  const [, uri, braced] = /^Q\{([^{}]*)\}(.*)$/s.exec(written) ?? [];
  if (uri !== undefined) return isNCName(braced) ? new QName('', braced, uri.trim()) : undefined;
  const [prefix, local] = splitName(written);
  const bound = prefix === '' ? unprefixed : scope.lookup(prefix);
  return isQName(written) && bound !== undefined ? new QName(prefix, local, bound) : undefined;
}

/** The name that xsl:element or xsl:attribute gives (XSLT 3.0, sections 11.2 and 11.3). */
export function constructedName(kind: Kind, text: string, namespace: string | undefined, scope: Scope): QName {
  const [what, ...codes] =
    kind === Kind.Element
      ? ['element', 'XTDE0820', 'XTDE0830', 'XTDE0835']
      : ['attribute', 'XTDE0850', 'XTDE0860', 'XTDE0865'];
  const written = text.trim();
  if (!isQName(written)) raise(codes[0], `"${written}" cannot be the name of an ${what}`);
  if (kind === Kind.Attribute && written === 'xmlns' && !namespace)
    raise('XTDE0855', 'an attribute cannot be named xmlns', 'use xsl:namespace');
  const [prefix, local] = splitName(written);
  const uri = namespace?.trim() ?? (prefix === '' && kind === Kind.Attribute ? '' : scope.lookup(prefix));
  if (uri === undefined) raise(codes[1], `the prefix of the ${what} name "${written}" is not declared`);
  if (uri === XMLNS_NAMESPACE) raise(codes[2], `an ${what} cannot be in the namespace ${uri}`);
  if (uri === XML_NAMESPACE) return new QName('xml', local, uri);
  return new QName(uri === '' || prefix === 'xml' || prefix === 'xmlns' ? '' : prefix, local, uri);
}

const MOST_KEPT = 1000;

/** The names that one instruction computes. */
export class ComputedNames {
  private readonly known = new Map<string, { namespace: string | undefined; name: Name }>();
  private readonly scope: Scope;

  constructor(
    private readonly machine: Machine,
    private readonly kind: Kind,
    bindings: readonly Binding[],
  ) {
    this.scope = scopeOf(bindings);
  }

  resolve(written: string, namespace?: string): Name {
    const { known, kind } = this;
    const entry = known.get(written);
    if (entry !== undefined && entry.namespace === namespace) return entry.name;
    const { prefix, local, uri } = constructedName(kind, written, namespace, this.scope);
    const name = this.machine.tree.names.name(kind, prefix, local, uri);
    if (known.size === MOST_KEPT) known.clear();
    known.set(written, { namespace, name });
    return name;
  }
}
