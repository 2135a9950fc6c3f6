import { XML_NAMESPACE } from './names.js';

/** A prefix and its namespace. The default namespace has the prefix ''. */
export type Binding = readonly [prefix: string, uri: string];

/** The namespaces in scope on an element: one declaration and those before it. Scopes never change. */
export class Scope {
  static readonly EMPTY: Scope = new Scope(undefined, '', '');
  private flattened: readonly Binding[] | undefined = undefined;

  constructor(
    readonly outer: Scope | undefined,
    readonly prefix: string,
    /** '' undeclares the default namespace. */
    readonly uri: string,
  ) {}

  /** The namespace of a prefix. With no default namespace, '' gives ''. */
  lookup(prefix: string): string | undefined {
    for (let scope: Scope | undefined = this; scope !== undefined; scope = scope.outer) {
      if (scope.prefix === prefix) return scope.uri;
    }
    return prefix === 'xml' ? XML_NAMESPACE : undefined;
  }

  /** Whether there is a declaration of the default namespace, if only `xmlns=""`. */
  get declaresDefault(): boolean {
    let scope: Scope = this;
    while (scope.prefix !== '') scope = scope.outer as Scope;
    return scope !== Scope.EMPTY;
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
    if (this.flattened === undefined) {
      const inForce = new Map<string, string>();
      for (const [prefix, uri] of this.declaredSince(Scope.EMPTY)) {
        inForce.delete(prefix);
        if (uri !== '' && prefix !== 'xml') inForce.set(prefix, uri);
      }
      this.flattened = [...inForce];
    }
    return this.flattened;
  }
}
