import type { Machine } from '../../core/machine/machine.js';
import type { ExpressionSite, Linked } from '../../core/machine/program.js';
import { Kind } from '../../tree/kind.js';
import { isCatchable, raise } from '../../xdm/errors.js';
import type { Atomic, Integer, Item, QName, Sequence } from '../../xdm/items.js';
import type { XdmMap } from '../../xdm/map.js';
import type { CallSite, SiteData } from '../../xpath3/functions/call-site.js';
import { BOOLEANS } from '../read/vocabulary.js';
import type { ParameterList } from './dynamic.js';

/** Where an expression stands that is compiled during a run. Its unit takes the focus, the depth and the variables. */
export interface DynamicSite extends Partial<SiteData> {
  readonly variables?: readonly string[];
  /** A static expression, and that of xsl:evaluate, see less of the stylesheet than others do. */
  readonly purpose?: 'static' | 'evaluate';
  /** An extension function evaluates it, as `CallContext.evaluate` says, and reads its value or only passes it on. */
  readonly extension?: 'reads' | 'passes';
  /** The text is a value template. */
  readonly isTemplate?: boolean;
  readonly isCompatible?: boolean;
}

const MOST_SITES = 64;

/** Compiles expressions whose sites are made anew each time. */
export class Expressions {
  /** The machine knows a site by its identity. */
  private readonly sites = new Map<string, DynamicSite>();

  constructor(private readonly machine: Machine) {}

  compile(text: string, site: DynamicSite): Linked {
    const key = JSON.stringify(site);
    if (!this.sites.has(key)) {
      if (this.sites.size === MOST_SITES) this.sites.clear();
      this.sites.set(key, site);
    }
    return this.machine.expression(text, this.sites.get(key) as ExpressionSite);
  }
}

/** Calls a function whose answer the compiler gives. */
export function callWithLiterals(
  { machine, data }: CallSite,
  local: string,
  [name, ...rest]: [string, ...Integer[]],
): boolean {
  const text = `${local}(${[`'${name.replaceAll("'", "''")}'`, ...rest].join()})`;
  return machine.expression(text, data as unknown as ExpressionSite)(undefined, 0, 0, 0);
}

/** One xsl:evaluate. What it compiles has the rights of the module that holds it. */
export class Evaluation {
  private readonly expressions: Expressions;

  constructor(private readonly site: CallSite) {
    this.expressions = new Expressions(site.machine);
  }

  evaluate(
    depth: number,
    text: string,
    item: Item | undefined,
    namespaces: number,
    baseUri: string | undefined,
    map: XdmMap | undefined,
    list: ParameterList = [],
    awareness = 'no',
  ): Sequence {
    const { tree, data, machine } = this.site;
    if (!BOOLEANS.includes(awareness.trim())) raise('XTDE0030', 'schema-aware must be "yes" or "no"');
    if (depth > machine.limits.templateDepth) throw machine.exceeded('templateDepth');
    const variables = new Map<string, Sequence>();
    for (let index = 0; index < list.length; index += 2) variables.set(list[index] as string, list[index + 1]);
    for (const [name, value] of map?.entries() ?? []) variables.set((name as Atomic<QName>).value.expanded, value);
    const element = tree.kind(namespaces) === Kind.Element ? namespaces : tree.parent[namespaces];
    const scope = tree.kind(element) === Kind.Element ? tree.scope(element) : undefined;
    const names =
      namespaces === 0 ? {} : { bindings: scope?.bindings ?? [], elementNamespace: scope?.lookup('') ?? '' };
    const site: DynamicSite = {
      ...data,
      ...names,
      baseUri: baseUri ?? data.baseUri,
      variables: [...variables.keys()],
      purpose: 'evaluate',
    };
    return this.compile(text, site)(item, 1, 1, depth + 1, ...variables.values());
  }

  private compile(text: string, site: DynamicSite): Linked {
    try {
      return this.expressions.compile(text, site);
    } catch (error) {
      if (isCatchable(error) && error.standardCode !== 'XPST0008') error.standardCode = 'XTDE3160';
      throw error;
    }
  }
}
