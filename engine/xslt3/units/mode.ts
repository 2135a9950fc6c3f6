import { type Code, js, word } from '../../codegen/code.js';
import { recursiveFunction } from '../../codegen/recursion.js';
import { MACHINE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import { expandedName } from '../../tree/names.js';
import { ANYTHING, NODE, nodeOfKind, one } from '../../xdm/sequence-type.js';
import { Literal } from '../../xpath3/expressions/basic.js';
import { concatenation } from '../../xpath3/expressions/control.js';
import { DEPTH, Emitter, OUT } from '../../xpath3/expressions/emitter.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import { nodeTest, Step } from '../../xpath3/expressions/nodes.js';
import { compareRules } from '../declarations/rules.js';
import { internal } from '../instructions/context.js';
import { shallowCopy } from '../instructions/copy.js';
import { ApplyTemplates, tableOf } from '../instructions/templates.js';
import type { Mode, Rule } from '../link/model.js';
import { emitCondition } from './frame.js';

const ITEM = word`item`;
const PARAMETERS = word`parameters`;
/** What a unit that chooses a rule takes. The last is the ranks that may be chosen, or undefined for all. */
const SIGNATURE = [OUT, DEPTH, ITEM, word`position`, word`size`, word`dynamic`, PARAMETERS, word`ranks`];

function nameOf({ pattern: { type } }: Rule): string | undefined {
  return type.is === 'node' && type.local !== undefined && type.uri !== undefined
    ? type.kind + expandedName(type.uri, type.local)
    : undefined;
}

/** The expanded names that the rules mention, each after the digit of its kind. */
export const namesIn = (mode: Mode): Set<string> => new Set(mode.rules.flatMap((rule) => nameOf(rule) ?? []));

/** Gives the mode's `ModeTable`. */
export function modeUnit(mode: Mode): Code {
  const e = new Emitter(0);
  const names = namesIn(mode);
  return e.unit.finish(js`new ${e.unit.helper('ModeTable')}(machine,${mode.index},${e.data([...names])})`);
}

/** The `CurrentRule` of a rule. Those that its level imports stand together. */
function currentRule({ rules }: Mode, { rank, template: { element, owner } }: Rule): unknown {
  const isImported = ({ template }: Rule): boolean =>
    template.owner === owner &&
    template.element.level.precedence >= element.level.lowest &&
    template.element.level.precedence < element.level.precedence;
  return [
    [rank + 1, rules.length],
    [rules.findIndex(isImported), rules.findLastIndex(isImported) + 1],
  ];
}

function emitCall(e: Emitter, mode: Mode, rule: Rule, isDeep: boolean): void {
  const { template } = rule;
  const { frame } = template;
  const table = frame?.mode.uses ? e.unit.link(['mode', mode.index]) : undefined;
  const current = frame?.rule.uses && mode.owner.stylesheet.skipsRules ? e.data(currentRule(mode, rule)) : undefined;
  const values = template.positional.map(({ name }) => e.call('passed', PARAMETERS, name));
  e.emit(
    js`at=0;return ${e.unit.link(['template', isDeep, template.index])}(${[...SIGNATURE.slice(0, 6), table, current, ...values]});`,
  );
}

/** Emits `body` for when a rule matches. False if it may not. */
function whenMatched(e: Emitter, mode: Mode, rule: Rule, body: () => void): boolean {
  const { stylesheet } = mode.owner;
  const { pattern, rank } = rule;
  const { type } = pattern;
  const isTested =
    type.is !== 'node' || nameOf(rule) !== undefined || (type.uri ?? type.local ?? type.element) === undefined;
  const tests = [
    ...(stylesheet.skipsRules ? [js`(ranks===undefined||ranks[0]<=${rank}&&${rank}<ranks[1])`] : []),
    ...(isTested ? [] : [nodeTest(e, type, ITEM) as Code]),
  ];
  const isPlain = pattern.condition instanceof Literal && pattern.condition.item === true;
  const inner = (): void =>
    isPlain ? body() : e.unit.block(js`if(${emitCondition(e, pattern, ITEM, stylesheet)})`, body);
  tests.reduceRight((rest, test) => () => e.unit.block(js`if(${test})`, rest), inner)();
  return isPlain && tests.length === 0;
}

/** XSLT 3.0, section 6.7. */
function emitBuiltIn(e: Emitter, mode: Mode, kind: Kind, isDeep: boolean): void {
  const action = mode.settings.get('on-no-match') ?? 'text-only-copy';
  const described = e.call('describeItem', js`tree`, ITEM);
  const place = mode.name === '' ? '' : ` in the mode ${mode.name}`;
  if (mode.settings.get('warning-on-no-match') === 'yes')
    e.emit(js`machine.warn("no rule matches "+${described}+${place},${mode.element.node});`);
  const descends = kind === Kind.Root ? action !== 'deep-copy' : kind === Kind.Element && !action.startsWith('deep');
  const builtIn = js`return ${e.unit.link(['built-in', isDeep, mode.index, kind])}(${SIGNATURE});`;
  if (action === 'fail')
    e.emit(js`at=${mode.element.node};${e.call('raise', 'XTDE0555', js`"no rule matches "+${described}+${place}`)};`);
  else if (descends) e.emit(js`at=0;${builtIn}`);
  else {
    if (kind === Kind.None && action !== 'deep-copy' && action !== 'deep-skip')
      e.emit(js`if(item instanceof ${e.unit.helper('XdmArray')})${builtIn}`);
    if (action.endsWith('-copy') && action !== 'text-only-copy')
      e.emit(js`${e.call('copyItem', MACHINE, OUT, ITEM, '', true, false)};`);
    else if (action !== 'text-only-copy') return;
    else if (kind === Kind.Text) e.emit(js`out.copy(item);`);
    else if (kind === Kind.Attribute) e.emit(js`out.textFrom(item);`);
    else if (kind === Kind.None)
      e.emit(js`if(${e.call('isAtomic', ITEM)})out.text(${e.call('stringOfItem', js`tree`, ITEM)});`);
  }
}

/**
 * Tries the rules for one kind of node and one name, where '' stands for the names that no rule mentions. Its deep form
 * is no generator: it returns that of the rule.
 */
export function rulesUnit(mode: Mode, isDeep: boolean, kind: Kind, name: string): Code {
  const e = new Emitter(0);
  const rules = mode.rules.filter((rule) => {
    const { type } = rule.pattern;
    if (type.is !== 'node' || kind === Kind.None) return type.is === 'item';
    return (type.kind === Kind.None || type.kind === kind) && (nameOf(rule) ?? kind + name) === kind + name;
  });
  const failsOnTies = mode.settings.get('on-multiple-match') === 'fail';
  const checksTies = failsOnTies || mode.settings.get('warning-on-multiple-match') === 'yes';
  const statements = e.unit.body(() => {
    if (kind === Kind.Element && ['yes', 'strict', 'lax'].includes(mode.settings.get('typed') ?? '')) {
      e.emit(js`${e.call('raise', 'XTTE3100', 'the mode is typed, and no schema has validated this element')};`);
    }
    const isSettled = rules.some((rule, index) =>
      whenMatched(e, mode, rule, () => {
        const rivals = checksTies
          ? rules.slice(index + 1).filter((each) => compareRules(rule, each) === 0 && each.template !== rule.template)
          : [];
        const [at, message] = [
          rule.template.element.node,
          'this rule and an earlier one of the same priority match the same node',
        ];
        const report = failsOnTies
          ? js`at=${at};${e.call('raise', 'XTDE0540', message)};`
          : js`machine.warn(${message},${at});`;
        for (const rival of rivals) whenMatched(e, mode, rival, () => e.emit(report));
        emitCall(e, mode, rule, isDeep);
      }),
    );
    if (!isSettled) emitBuiltIn(e, mode, kind, isDeep);
  });
  return e.unit.finish(js`function(${SIGNATURE}){${e.traced(statements)}}`);
}

/** The built-in rule for a document, an element or an array. */
export function builtInUnit(mode: Mode, isDeep: boolean, kind: Kind): Code {
  const e = new Emitter(0, isDeep);
  const action = mode.settings.get('on-no-match');
  const node = (): Expression => internal([], () => ITEM, one(nodeOfKind(kind)));
  const apply = (items: Expression): Expression =>
    new ApplyTemplates([items, tableOf(mode), internal([], () => SIGNATURE[5]), internal([], () => PARAMETERS)], mode);
  const axes =
    kind === Kind.Element && action?.startsWith('shallow') ? (['attribute', 'child'] as const) : (['child'] as const);
  const content = concatenation(axes.map((axis) => apply(new Step(node(), axis, NODE))));
  const members = (): Expression =>
    internal([], () => js`item.members().flatMap(${e.unit.helper('itemsOf')})`, ANYTHING);
  const body =
    kind === Kind.None ? apply(members()) : action === 'shallow-copy' ? shallowCopy(node(), content) : content;
  const statements = e.unit.body(() => e.push(body));
  return recursiveFunction(e.unit, isDeep, SIGNATURE, (inner) => e.traced(inner), statements, [
    'built-in',
    true,
    mode.index,
    kind,
  ]);
}
