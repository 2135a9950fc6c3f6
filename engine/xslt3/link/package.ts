import type { Limits } from '../../base/limits.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import type { QName } from '../../xdm/items.js';
import { type Callable, Context, type Host } from '../../xpath3/check/context.js';
import { failure } from '../../xpath3/expressions/basic.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import type { DecimalFormat3 } from '../../xpath3/functions/call-site.js';
import type { SerializationParameters } from '../../xpath3/serialize/parameters.js';
import type { StyleElement } from '../read/element.js';
import {
  type AccumulatorDeclaration,
  type AttributeSet,
  type Component,
  type ComponentKind,
  type GlobalVariable,
  type KeyDeclaration,
  Mode,
  type StylesheetFunction,
  type Template,
  type Visibility,
  type XsltContext,
} from './model.js';
import type { Stylesheet } from './stylesheet.js';

interface Components {
  template: Template;
  function: StylesheetFunction;
  variable: GlobalVariable;
  'attribute-set': AttributeSet;
  mode: Mode;
}

/** A component as one package sees it. */
export interface Entry {
  readonly component: Component;
  visibility: Visibility;
}

export const ORIGINAL = `{${XSLT_NAMESPACE}}original`;

/** The names that the modules of one package share. A stylesheet with no xsl:package is a package too. */
export class Package implements Host {
  readonly index: number;
  readonly limits: Limits;
  readonly isPlain: boolean;
  /** The outermost element of its principal module. */
  top: StyleElement = undefined as never;
  /** By kind and name. */
  readonly entries = new Map<string, Entry>();
  /** Its own templates, named or not. */
  readonly templates: Template[] = [];
  /** The other top-level elements by local name, in order of rising import precedence. */
  readonly declarations = new Map<string, StyleElement[]>();
  readonly keys = new Map<string, KeyDeclaration>();
  readonly accumulators = new Map<string, AccumulatorDeclaration>();
  decimalFormats: (readonly [string, Partial<DecimalFormat3>])[] = [];
  /** By name, and '' for the unnamed one. */
  readonly outputs = new Map<string, SerializationParameters>();
  readonly characterMaps = new Map<string, readonly (readonly [string, string])[]>();
  /** From a namespace of the stylesheet to a prefix and a namespace of the result. */
  readonly aliases = new Map<string, readonly [prefix: string, uri: string]>();
  /** By xsl:use-package element. */
  readonly used = new Map<StyleElement, Package>();
  /** The component whose body is being checked. */
  current: Component | undefined = undefined;

  constructor(
    readonly stylesheet: Stylesheet,
    /** 0 for the top-level package, 1 for those that it uses, and so on. */
    readonly depth: number,
  ) {
    this.index = stylesheet.packages.push(this) - 1;
    this.limits = stylesheet.environment.limits;
    this.isPlain = stylesheet.options.optimize === false;
  }

  contextAt(element: StyleElement): XsltContext {
    return new Context<Package, StyleElement>(this, element, undefined, undefined);
  }

  /** The package that a declaration in xsl:override applies to. */
  usedBy({ parent }: StyleElement): Package {
    return this.used.get(parent?.parent as StyleElement) as Package;
  }

  declared(local: string): readonly StyleElement[] {
    return this.declarations.get(local) ?? [];
  }

  /** What a reference to a name calls. */
  find<Kind extends ComponentKind>(kind: Kind, name: string): Components[Kind] | undefined {
    const { current } = this;
    if (name.replace(/#\d+$/, '') === ORIGINAL)
      return current?.kind === kind ? (current.original as Components[Kind]) : undefined;
    const entry = this.entries.get(`${kind} ${name}`);
    return entry === undefined || entry.visibility === 'hidden'
      ? undefined
      : (entry.component.actual as Components[Kind]);
  }

  all<Kind extends ComponentKind>(kind: Kind): Components[Kind][] {
    return [...this.entries.values()].flatMap(({ component }) =>
      component.kind === kind ? (component as Components[Kind]) : [],
    );
  }

  /** A mode that nothing declares is made when it is first named. */
  mode(name: string, element: StyleElement): Mode {
    const known = this.find('mode', name);
    if (known !== undefined) return known;
    const component = new Mode(name, element, this);
    this.entries.set(`mode ${name}`, { component, visibility: 'private' });
    return component;
  }

  variable(name: string, context: Context): Expression | undefined {
    const own = this.stylesheet.options.embedding?.variable(name, context);
    if (own !== undefined) return own;
    const found = (context.local('!static') ?? context.local('!evaluate')) ? undefined : this.find('variable', name);
    // A global variable is not in scope in its own definition.
    return found === undefined || found === this.current ? undefined : this.stylesheet.references.variable(found);
  }

  function(name: QName, arity: number, context: Context): Callable | undefined {
    return this.stylesheet.references.function(name, arity, context as XsltContext);
  }

  namesOf(kind: 'variable' | 'function'): string[] {
    const own = this.all(kind).map(({ name }) => name.replace(/#\d+$/, ''));
    return kind === 'function' ? [...own, ...this.stylesheet.references.functionNames] : own;
  }

  /** XSLT 3.0, section 24.1.1. */
  missingFunction(name: QName, { site }: Context): Expression | undefined {
    if (!site.isCompatible || name.prefix === '') return undefined;
    return failure('XTDE1425', `there is no function ${name.text}()`);
  }

  noteElementTest(name: string): void {
    this.stylesheet.elementTests.add(name);
  }
}
