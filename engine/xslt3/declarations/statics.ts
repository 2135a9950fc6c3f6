import type { Job } from '../../core/machine/job.js';
import { Machine } from '../../core/machine/machine.js';
import type { Program } from '../../core/machine/program.js';
import { TreeBuilder } from '../../tree/builder.js';
import { effectiveBoolean } from '../../xdm/atomize.js';
import { CODEPOINT } from '../../xdm/collation.js';
import { isSameValue } from '../../xdm/compare.js';
import { EMPTY, isAtomic, type Sequence } from '../../xdm/items.js';
import { ANYTHING } from '../../xdm/sequence-type.js';
import { itemsOf } from '../../xdm/sequences.js';
import { Coercion } from '../../xpath3/runtime/coercion.js';
import { declaredName, declaredType } from '../link/declare.js';
import type { Package } from '../link/package.js';
import type { StyleElement } from '../read/element.js';
import type { Statics } from '../read/modules.js';
import { type DynamicSite, Expressions } from '../runtime/expressions.js';
import { suppliedParameter } from '../runtime/globals.js';

function areSame(one: Sequence, other: Sequence): boolean {
  const [left, right] = [itemsOf(one), itemsOf(other)];
  return (
    left.length === right.length &&
    left.every((item, index) => isAtomic(item) && isAtomic(right[index]) && isSameValue(item, right[index], CODEPOINT))
  );
}

/** Evaluates `use-when`, shadow attributes and static variables while a package is read (XSLT 3.0, section 9.6). */
export class StaticScope implements Statics {
  /** By expanded name. */
  readonly values = new Map<string, { readonly element: StyleElement; readonly value: Sequence }>();
  private known: { machine: Machine; expressions: Expressions } | undefined = undefined;

  /** `program` compiles the expressions. */
  constructor(
    private readonly owner: Package,
    private readonly program: Program,
  ) {}

  test(element: StyleElement, text: string): boolean {
    return effectiveBoolean(this.evaluate(element, text, false));
  }

  template(element: StyleElement, text: string): string {
    if (!/[{}]/.test(text)) return text;
    const { options, staticParameters } = this.owner.stylesheet;
    options.beforeShadowAttribute?.(staticParameters);
    return this.evaluate(element, text, true) as string;
  }

  declare(element: StyleElement): void {
    const name = declaredName(element);
    if (element.flag('required') && element.has('select'))
      element.fail('XTSE0010', 'a required parameter cannot have a default');
    if (element.children.length > 0) element.fail('XTSE0010', 'a static variable or parameter cannot have content');
    if ((element.word('visibility') ?? 'private') !== 'private')
      element.fail('XTSE0020', 'a static variable is always private');
    const value = element.reading('select', () => this.valueOf(element, name));
    const earlier = this.values.get(name);
    // A level has its number once it has been read. One that is still open is this one, or imports it.
    if (earlier?.element.level.precedence === Number.POSITIVE_INFINITY) return;
    if (earlier !== undefined && (earlier.element.name !== element.name || !areSame(earlier.value, value))) {
      element.fail('XTSE3450', `the static variable $${element.word('name')} already has another value`);
    }
    this.values.set(name, { element, value });
  }

  private valueOf(element: StyleElement, name: string): Sequence {
    const { stylesheet } = this.owner;
    const type = declaredType(element);
    if (element.is('param')) stylesheet.staticParameters.add(name);
    const given = element.is('param') ? suppliedParameter(this.context.machine, name, type, 0) : undefined;
    const select = element.get('select');
    if (
      given === undefined &&
      element.is('param') &&
      (element.flag('required') || (select === undefined && (type?.least ?? 0) > 0))
    ) {
      element.fail(
        element.flag('required') ? 'XTDE0050' : 'XTDE0700',
        `the static parameter $${element.word('name')} is required, and has no value`,
      );
    }
    const value =
      given ?? (select === undefined ? (type === undefined ? '' : EMPTY) : this.evaluate(element, select, false));
    const code = given !== undefined ? 'XTTE0590' : element.is('param') ? 'XTTE0600' : 'XTTE0570';
    return new Coercion(this.context.machine, {
      type: type ?? ANYTHING,
      what: `the value of $${element.word('name')}`,
      code,
    }).sequence(value);
  }

  private get context(): { machine: Machine; expressions: Expressions } {
    if (this.known === undefined) {
      const { environment, options } = this.owner.stylesheet;
      const machine = new Machine(this.program);
      // An expression has no result to write, so it touches no other part of a job.
      machine.begin({
        environment,
        source: { uri: '' },
        parameters: options.parameters ?? new Map(),
        start: { hasNoSource: true },
      } as unknown as Job);
      machine.setSource(new TreeBuilder(machine.tree, '').finish());
      this.known = { machine, expressions: new Expressions(machine) };
    }
    return this.known;
  }

  private evaluate(element: StyleElement, text: string, isTemplate: boolean): Sequence {
    const names = [...this.values.keys()].filter((name) => text.includes(name.replace(/.*\}/, '')));
    const site: DynamicSite = {
      ...this.owner.contextAt(element).siteData,
      variables: names,
      purpose: 'static',
      isTemplate,
    };
    const values = names.map((name) => this.values.get(name)?.value);
    return this.context.expressions.compile(text, site)(undefined, 0, 0, 0, ...values);
  }
}
