import type { Limits } from '../../base/limits.js';
import type { DecimalFormat } from '../../core/machine/decimal-format.js';
import type { Machine } from '../../core/machine/machine.js';
import { scopeOf } from '../../core/values/qualified-names.js';
import type { Binding, Scope } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';

export interface DecimalFormat3 extends DecimalFormat {
  exponentSeparator: string;
}

/** The part of an expression's static context that a run may need. It is plain data. */
export interface SiteData {
  /** The element of the stylesheet that holds the expression, or 0. */
  readonly node: number;
  /** Where the stylesheet module really came from. It, and never `baseUri`, grants rights. */
  readonly moduleUri: string;
  /** The static base URI, or '' if there is none. */
  readonly baseUri: string;
  readonly bindings: readonly Binding[];
  /** The default namespace of elements and types. */
  readonly elementNamespace: string;
  /** The URI of the default collation. */
  readonly collation: string;
  /** The index of the package. */
  readonly package: number;
  /** Its version is below 2.0. */
  readonly isVersion1?: boolean;
  /** Only for format-number(): by expanded name, and '' for the default. What is absent has its default. */
  readonly decimalFormats?: readonly (readonly [name: string, format: Partial<DecimalFormat3>])[];
}

/** One place that calls a built-in function. It lives as long as its machine, so through many runs. */
export class CallSite {
  readonly tree: Tree;
  private knownScope: Scope | undefined = undefined;
  private lastKey: string | undefined = undefined;
  private lastValue: unknown = undefined;

  constructor(
    readonly machine: Machine,
    readonly data: SiteData,
  ) {
    this.tree = machine.tree;
  }

  get limits(): Limits {
    return this.machine.limits;
  }

  get scope(): Scope {
    this.knownScope ??= scopeOf(this.data.bindings);
    return this.knownScope;
  }

  /** Keeps what was made for the last key, such as a compiled picture. It must hold nothing of a run. */
  cached<Value>(key: string, make: () => Value): Value {
    if (key !== this.lastKey) {
      this.lastValue = make();
      this.lastKey = key;
    }
    return this.lastValue as Value;
  }
}
