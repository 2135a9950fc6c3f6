import type { Limits } from '../../base/limits.js';
import type { Code } from '../../codegen/code.js';
import { js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import type { Scope } from '../../tree/scope.js';
import { CODEPOINT_URI } from '../../xdm/collation.js';
import type { QName } from '../../xdm/items.js';
import { one, type Signature } from '../../xdm/sequence-type.js';
import { failure, helper, Primitive, Reference } from '../expressions/basic.js';
import type { Emitter } from '../expressions/emitter.js';
import type { Expression, Variable } from '../expressions/expression.js';
import { formOf } from '../expressions/forms.js';
import type { Focus } from '../expressions/loops.js';
import type { SiteData } from '../functions/call-site.js';
import type { Names } from '../syntax/scanner.js';

/** Where an expression stands. */
export interface Site extends Names {
  readonly node: number;
  readonly moduleUri: string;
  readonly baseUri: string;
  readonly scope: Scope;
  /** The URI of the default collation. */
  readonly collation: string;
  /** XPath 1.0 compatibility mode. */
  readonly isCompatible: boolean;
}

/** A function of one arity. */
export interface Callable {
  readonly signature: Signature;
  /** The code for an argument of the wrong type, if it is not XPTY0004. */
  readonly typeError?: string;
  /** The arguments have been converted to the types of the signature. */
  call(values: Expression[], context: Context): Expression;
}

/** What the language around XPath declares. */
export interface Host {
  readonly limits: Limits;
  /** The index of the package. */
  readonly index: number;
  /** Nothing is optimised, and no static type is relied on. For differential tests. */
  readonly isPlain: boolean;
  readonly decimalFormats: NonNullable<SiteData['decimalFormats']>;
  variable(name: string, context: Context): Expression | undefined;
  function(name: QName, arity: number, context: Context): Callable | undefined;
  /** The expanded names, for a hint. */
  namesOf(kind: 'variable' | 'function'): Iterable<string>;
  /** What a call of a function that does not exist does, if it is not a static error. */
  missingFunction?(name: QName, context: Context): Expression | undefined;
  /** Is told of each name test for elements. */
  noteElementTest?(name: string): void;
}

/** The local variables, innermost first. A host may keep values of its own here, under names that start with `#`. */
export interface Bindings {
  readonly name: string;
  readonly variable: Variable | undefined;
  readonly outer: Bindings | undefined;
}

/** The static context of an expression. */
export class Context<OwnHost extends Host = Host, OwnSite extends Site = Site> {
  constructor(
    readonly host: OwnHost,
    readonly site: OwnSite,
    readonly focus: Focus | undefined,
    readonly bindings: Bindings | undefined,
  ) {}

  at(site: OwnSite): Context<OwnHost, OwnSite> {
    return new Context(this.host, site, this.focus, this.bindings);
  }

  withFocus(focus: Focus | undefined): Context<OwnHost, OwnSite> {
    return new Context(this.host, this.site, focus, this.bindings);
  }

  /** With no variable, it hides an outer one. */
  bind(name: string, variable: Variable | undefined): Context<OwnHost, OwnSite> {
    return new Context(this.host, this.site, this.focus, { name, variable, outer: this.bindings });
  }

  /** The context in the body of a function item, which sees none of the host's own values. */
  detached(): Context<OwnHost, OwnSite> {
    const names = new Set([...this.localNames()].filter((name) => name.startsWith('#')));
    return [...names].reduce((context, name) => context.bind(name, undefined), this as Context<OwnHost, OwnSite>);
  }

  local(name: string): Variable | undefined {
    let { bindings } = this;
    while (bindings !== undefined && bindings.name !== name) bindings = bindings.outer;
    return bindings?.variable;
  }

  *localNames(): Iterable<string> {
    for (let { bindings } = this; bindings !== undefined; bindings = bindings.outer) yield bindings.name;
  }

  /** `.`. `code` is the error for an item that is absent. */
  item(code = 'XPDY0002'): Expression {
    if (this.focus === undefined) return failure(code, NO_FOCUS);
    const { item } = this.focus;
    if (item.type.least > 0) return new Reference(item);
    const form = formOf(item.type);
    const present = (e: Emitter, value: Code): Code =>
      form === 'node'
        ? js`(${value}||${e.call('raise', code, NO_FOCUS)})`
        : js`(${value}??${e.call('raise', code, NO_FOCUS)})`;
    return new Primitive(one(item.type.item), [new Reference(item)], present, { forms: [form], isCheck: true });
  }

  /** position() or last(). */
  counter(which: 'position' | 'size'): Expression {
    const { focus } = this;
    if (focus === undefined) return this.item();
    const value = new Reference(focus[which]);
    if (focus.item.type.least > 0) return value;
    return helper('withFocus', value.type, [new Reference(focus.item), value], { forms: ['item'] });
  }

  get siteData(): SiteData {
    const { moduleUri, baseUri, scope, elementNamespace, collation } = this.site;
    return {
      node: 0,
      moduleUri,
      baseUri,
      bindings: scope.bindings,
      elementNamespace,
      collation,
      package: this.host.index,
      isVersion1: this.site.isCompatible || undefined,
    };
  }

  /** Code for a `CallSite` of its own. */
  callSite(e: Emitter, more?: object): Code {
    return e.unit.own(e.call('siteAt', MACHINE, e.data({ ...this.siteData, ...more }), this.site.node));
  }

  /** Code for the `Names` of the site. */
  names(e: Emitter): Code {
    return e.unit.constant(e.call('namesOf', e.data(this.site.scope.bindings), this.site.elementNamespace));
  }

  /** Code for the default collation. */
  collation(e: Emitter): Code {
    const { collation } = this.site;
    return collation === CODEPOINT_URI
      ? e.unit.helper('CODEPOINT')
      : e.unit.constant(e.call('collationNamed', collation, ''));
  }
}

const NO_FOCUS = 'there is no context item here';
