import { suggestion } from '../../base/likeness.js';
import { type Code, js } from '../../codegen/code.js';
import { ANYTHING, NODE, one } from '../../xdm/sequence-type.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { failure, Primitive } from '../../xpath3/expressions/basic.js';
import { DEPTH, type Emitter } from '../../xpath3/expressions/emitter.js';
import { type Expression, Instruction } from '../../xpath3/expressions/expression.js';
import type { Value } from '../../xpath3/expressions/forms.js';
import { freeingWritten } from '../../xpath3/expressions/loops.js';
import { Step } from '../../xpath3/expressions/nodes.js';
import { isReserved } from '../link/declare.js';
import type { Mode, XsltContext } from '../link/model.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import {
  CallTemplate,
  emitInvocation,
  formOfPassed,
  type MayBeTail,
  modeOf,
  passedFocus,
  ruleOf,
  type Tail,
} from './calls.js';
import { dynamicOf, expressionIn, hidden, internal, OPAQUE, type ReadBody, type Reader, Write } from './context.js';
import { sortedBy } from './sort.js';
import { bindingValue } from './variables.js';

export interface Passed {
  readonly name: string;
  readonly element: StyleElement;
  readonly value: Expression;
  readonly isTunnel: boolean;
}

export function passedBy(context: XsltContext, body: ReadBody, elements: readonly StyleElement[]): Passed[] {
  const names = new Set<string>();
  return elements
    .filter((each) => each.is('with-param'))
    .map((element) => {
      validate(element);
      const name = element.expanded('name');
      if (names.size === names.add(name).size)
        element.fail('XTSE0670', `the parameter ${element.word('name')} is passed twice`);
      return {
        name,
        element,
        value: bindingValue(context.at(element), body),
        isTunnel: element.flag('tunnel') ?? false,
      };
    });
}

/** Names and values by turns. */
export function parameterList(passed: readonly Passed[]): Expression {
  if (passed.length === 0) return internal([], () => js`undefined`);
  const list = (_: Emitter, ...values: Code[]): Code =>
    js`[${values.flatMap((value, index) => [passed[index].name, value])}]`;
  return new Primitive(
    OPAQUE,
    passed.map(({ value }) => value),
    list,
    { forms: passed.map(() => 'sequence'), isSafe: true },
  );
}

/** The `Dynamic` for an invocation, and its other parameters. */
function split(context: XsltContext, passed: readonly Passed[]): [dynamic: Expression, ordinary: Passed[]] {
  const tunnel = passed.filter(({ isTunnel }) => isTunnel);
  const dynamic = dynamicOf(context);
  const extended =
    tunnel.length === 0
      ? dynamic
      : internal([dynamic, parameterList(tunnel)], (_, old, list) => js`${old}.withTunnel(${list})`);
  return [extended, passed.filter(({ isTunnel }) => !isTunnel)];
}

export const readCallTemplate: Reader = (context, body) => {
  const { site, host } = context;
  const name = site.expanded('name');
  const hint = (): string | undefined =>
    suggestion(
      name,
      host.all('template').map((each) => each.name),
    );
  const template =
    host.find('template', name) ??
    site.fail('XTSE0650', `there is no template named ${site.word('name')}`, 'name', hint());
  const [dynamic, passed] = split(context, passedBy(context, body, site.parts('with-param')));
  const declared = template.positional;
  const taken = passed.filter(({ name, element }) => {
    if (declared.some((each) => each.name === name)) return true;
    if (site.isCompatible) return false;
    const names = declared.map((each) => each.name);
    return element.fail(
      'XTSE0680',
      `the template ${site.word('name')} has no parameter ${element.word('name')}`,
      'name',
      suggestion(name, names),
    );
  });
  const missing = declared.find(({ name, isRequired }) => isRequired && !taken.some((each) => each.name === name));
  if (missing !== undefined)
    site.fail('XTSE0690', `the template ${site.word('name')} needs the parameter ${missing.element.word('name')}`);
  const shared = [...passedFocus(context), dynamic, modeOf(context), ruleOf(context)];
  return new CallTemplate(
    template,
    shared,
    taken.map((each) => each.name),
    taken.map((each) => each.value),
  );
};

/** Its operands are the items, the mode's table, the `Dynamic` and the list of parameters. */
export class ApplyTemplates extends Instruction implements MayBeTail {
  tail: Tail | undefined = undefined;

  constructor(
    operands: Expression[],
    /** Undefined for the current one. */
    private readonly mode: Mode | undefined,
  ) {
    super(ANYTHING, operands);
  }

  push(e: Emitter): void {
    const { unit } = e;
    const [items, ...rest] = this.operands;
    const [table, dynamic, parameters] = rest.map((operand) => unit.hold(e.as(operand, 'item')));
    const isLast = this.tail !== undefined && items.type.most <= 1;
    const apply = (value: Value, position: Code | number, size: Code | number): void => {
      const item = unit.hold(e.convert(value, 'item'));
      const rules = js`${table}.${e.isDeep ? js`deep` : js`plain`}.${value.form === 'node' ? js`forNode` : js`forItem`}(${item})`;
      const call = js`${rules}(${e.out},${DEPTH}+${e.isDeep && isLast ? 0 : 1},${item},${position},${size},${dynamic},${parameters})`;
      if (items.type.most <= 1) emitInvocation(e, call, this.at, isLast);
      else freeingWritten(e, () => emitInvocation(e, call, this.at, false));
    };
    if (items.type.most <= 1) e.each(items, (item) => apply(item, 1, 1));
    else if (this.mode?.needsSize !== false || !items.isStream) e.eachOfList(e.list(items), items.type.item, apply);
    else {
      const position = unit.variable(0);
      e.each(items, (item) => apply(item, js`++${position}`, 0));
    }
  }
}

export const tableOf = (mode: Mode): Expression => internal([], (e) => e.unit.link(['mode', mode.index]));

/** The mode that a token of a `mode` attribute names. */
export function modeNamed({ site, host }: XsltContext, token: string): Mode {
  const name = token === '#default' ? site.defaultMode : token === '#unnamed' ? '' : site.resolve(token, 'mode');
  if (typeof name !== 'string' && isReserved(name.uri))
    site.fail('XTSE0080', `the namespace of the mode ${token} is reserved`, 'mode');
  const mode = host.mode(typeof name === 'string' ? name : name.expanded, site);
  if (!mode.isDeclared && host.top.is('package') && host.top.flag('declared-modes') !== false) {
    site.fail(
      'XTSE3085',
      `no xsl:mode declares ${mode.name === '' ? 'the unnamed mode' : `the mode ${token}`}`,
      'mode',
    );
  }
  return mode;
}

export const readApplyTemplates: Reader = (context, body) => {
  const { site } = context;
  const parts = site.parts('sort', 'with-param');
  const token = site.word('mode') ?? '#default';
  const mode = token === '#current' ? undefined : modeNamed(context, token);
  const selected = site.has('select')
    ? expressionIn(context, 'select')
    : new Step(coerce(context.item(), one(NODE), 'the context item of xsl:apply-templates', 'XTTE0510'), 'child', NODE);
  const items = sortedBy(
    selected,
    context,
    body,
    parts.filter((each) => each.is('sort')),
  );
  const [dynamic, passed] = split(context, passedBy(context, body, parts));
  return new ApplyTemplates(
    [items, mode === undefined ? modeOf(context) : tableOf(mode), dynamic, parameterList(passed)],
    mode,
  );
};

/** xsl:next-match and xsl:apply-imports. */
export const readNextMatch: Reader = (context, body) => {
  const { site, host } = context;
  const isImports = site.is('apply-imports');
  const [dynamic, passed] = split(
    context,
    passedBy(context, body, isImports ? site.parts('with-param') : site.parts('with-param', 'fallback')),
  );
  if (isImports && host.current?.element.parent?.is('override'))
    site.fail('XTSE3460', 'xsl:apply-imports cannot stand in xsl:override', undefined, 'use xsl:next-match');
  const rule = hidden(context, '#rule');
  if (rule === undefined || context.focus === undefined)
    return failure('XTDE0560', `${site.name.text} needs a current template rule, and there is none here`);
  host.stylesheet.skipsRules = true;
  return new Write(
    ANYTHING,
    [...passedFocus(context), modeOf(context), rule, dynamic, parameterList(passed)],
    (e, ...operands) => {
      const [item, position, size, table, current, ...rest] = operands.map((each, index) =>
        e.unit.hold(e.as(each, formOfPassed(index))),
      );
      const skip = e.unit.variable(e.call('rulesAfter', current, item, isImports));
      const rules = js`${table}.${e.isDeep ? js`deep` : js`plain`}.forItem(${item})`;
      emitInvocation(
        e,
        js`${rules}(${e.out},${DEPTH}+1,${item},${position},${size},${rest},${skip})`,
        site.node,
        false,
      );
    },
  );
};
