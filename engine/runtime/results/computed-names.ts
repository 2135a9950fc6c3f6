import { isQName } from '../../base/characters.js';
import type { Machine } from '../../core/machine/machine.js';
import { splitName } from '../../core/values/qualified-names.js';
import { Kind } from '../../tree/kind.js';
import { type Name, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../tree/names.js';
import type { Scope } from '../../tree/scope.js';

/** The name that xsl:element or xsl:attribute gives (XSLT 1.0, sections 7.1.2 and 7.1.3), or what is wrong with it. */
export function constructName(
  kind: Kind,
  written: string,
  namespace: string | undefined,
  scope: Scope,
): [prefix: string, local: string, uri: string] | string {
  const what = kind === Kind.Element ? 'element' : 'attribute';
  if (!isQName(written) || (kind === Kind.Attribute && written === 'xmlns') || namespace === XMLNS_NAMESPACE) {
    return `"${written}" cannot be the name of an ${what}`;
  }
  const [prefix, local] = splitName(written);
  const uri = namespace ?? (prefix === '' && kind === Kind.Attribute ? '' : scope.lookup(prefix));
  if (uri === undefined) return `the prefix of the ${what} name "${written}" is not declared`;
  if (uri === XML_NAMESPACE) return ['xml', local, uri];
  return [uri === '' || prefix === 'xml' || prefix === 'xmlns' ? '' : prefix, local, uri];
}

const MOST_KEPT = 1000;

/** The names that one instruction computes. */
export class ComputedNames {
  private readonly known = new Map<string, { namespace: string | undefined; name: Name }>();

  constructor(
    private readonly machine: Machine,
    private readonly kind: Kind,
    private readonly scope: Scope,
    private readonly at: number,
  ) {}

  /** Nothing, after a warning, if there can be no such name. */
  resolve(written: string, namespace: string | undefined): Name | undefined {
    const { known, machine, kind } = this;
    const entry = known.get(written);
    if (entry !== undefined && entry.namespace === namespace) return entry.name;
    const parts = constructName(kind, written, namespace, this.scope);
    if (typeof parts === 'string') {
      machine.warn(`${parts}, so the node is left out`, this.at);
      return undefined;
    }
    const name = machine.tree.names.name(kind, ...parts);
    if (known.size === MOST_KEPT) known.clear();
    // What was computed may be a slice that keeps a source's text alive. The name's own strings are not.
    known.set(written === name.text ? name.text : written, { namespace: namespace && name.uri, name });
    return name;
  }
}
