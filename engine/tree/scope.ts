import { XML_NAMESPACE } from './names.js';

/** A prefix and its namespace. The default namespace has the prefix ''. */
export type Binding = readonly [prefix: string, uri: string];

/** Up to this many declarations are searched one by one. */
const SHORT = 32;
/** How many earlier copies `bindingsBeyond` tries to build on. */
const MOST_TRIES = 4;

/** The namespaces in scope on an element: one declaration and those before it. Its bindings never change. */
export class Scope {
  static readonly EMPTY: Scope = new Scope(undefined, '', '');
  /** The number of declarations. */
  readonly length: number;
  /** Whether there is a declaration of the default namespace, if only `xmlns=""`. */
  readonly declaresDefault: boolean;
  private readonly index: ScopeIndex | undefined;
  private flattened: readonly Binding[] | undefined = undefined;
  /** A scope of a result that is known to have all the bindings of this one. */
  private copy: Scope | undefined = undefined;

  constructor(
    readonly outer: Scope | undefined,
    readonly prefix: string,
    /** '' undeclares the default namespace. */
    readonly uri: string,
  ) {
    this.length = outer === undefined ? 0 : outer.length + 1;
    this.declaresDefault = outer !== undefined && (prefix === '' || outer.declaresDefault);
    this.index = this.length > SHORT ? (outer?.index ?? new ScopeIndex(outer as Scope)) : undefined;
  }

  /** The namespace of a prefix. With no default namespace, '' gives ''. */
  lookup(prefix: string): string | undefined {
    if (this.index !== undefined) return this.index.lookup(this, prefix);
    for (let scope: Scope | undefined = this; scope !== undefined; scope = scope.outer) {
      if (scope.prefix === prefix) return scope.uri;
    }
    return prefix === 'xml' ? XML_NAMESPACE : undefined;
  }

  /** The declarations made since `outer`, an enclosing scope, in the order in which they were written. */
  declaredSince(outer: Scope): Binding[] {
    const declared: Binding[] = [];
    for (let scope: Scope = this; scope !== outer && scope.outer !== undefined; scope = scope.outer) {
      declared.push([scope.prefix, scope.uri]);
    }
    return declared.reverse();
  }

  /** The bindings in force, outermost first, without `xml`. */
  get bindings(): readonly Binding[] {
    this.flattened ??= this.bindingsSince(Scope.EMPTY);
    return this.flattened;
  }

  /** As `bindings`, but it may leave out some that `result` has, so that each of many nested copies costs little. */
  bindingsBeyond(result: Scope): readonly Binding[] {
    let tries = 0;
    for (let scope: Scope = this; scope.length > SHORT && tries < MOST_TRIES; scope = scope.outer as Scope) {
      if (scope.copy === undefined) continue;
      if (result.keeps(scope.copy, scope)) return this.bindingsSince(scope);
      if (scope.copy.length <= result.length) tries++;
    }
    return this.bindings;
  }

  /** Tells `bindingsBeyond` that an element with this scope has been copied, with all its namespaces. */
  noteCopy(copy: Scope): void {
    if (this.length > SHORT) this.copy = copy;
  }

  /** Whether this scope is within `copy`, and has since declared nothing that differs from `original`. */
  private keeps(copy: Scope, original: Scope): boolean {
    let scope: Scope = this;
    for (; scope.length > copy.length; scope = scope.outer as Scope) {
      if ((original.lookup(scope.prefix) || scope.uri) !== scope.uri) return false;
    }
    return scope === copy;
  }

  private bindingsSince(outer: Scope): Binding[] {
    const inForce = new Map<string, string>();
    for (const [prefix, uri] of this.declaredSince(outer)) {
      inForce.delete(prefix);
      if (uri !== '' && prefix !== 'xml') inForce.set(prefix, uri);
    }
    return [...inForce];
  }
}

/** One table for all the long scopes within a short one. It moves to the scope that is asked, which is seldom far. */
class ScopeIndex {
  private readonly uris = new Map<string, string>();
  /** From the outermost: the declarations that the table holds, each with what its prefix stood for before. */
  private readonly entered: { scope: Scope; shadowed: string | undefined }[] = [];

  constructor(private readonly base: Scope) {}

  lookup(scope: Scope, prefix: string): string | undefined {
    if (this.entered.at(-1)?.scope !== scope) this.moveTo(scope);
    return this.uris.get(prefix) ?? this.base.lookup(prefix);
  }

  private moveTo(target: Scope): void {
    const { uris, entered, base } = this;
    const missing: Scope[] = [];
    let shared = target;
    for (; shared !== base && entered[shared.length - SHORT - 1]?.scope !== shared; shared = shared.outer as Scope) {
      missing.push(shared);
    }
    // A stylesheet's scopes outlive a run that the time limit stops here, so each turn leaves the table true.
    for (; entered.length > shared.length - SHORT; entered.length--) {
      const { scope, shadowed } = entered[entered.length - 1];
      if (shadowed === undefined) uris.delete(scope.prefix);
      else uris.set(scope.prefix, shadowed);
    }
    for (const scope of missing.reverse()) {
      entered.push({ scope, shadowed: uris.get(scope.prefix) });
      uris.set(scope.prefix, scope.uri);
    }
  }
}
