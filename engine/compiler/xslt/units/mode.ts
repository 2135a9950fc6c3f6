import { addToGroup } from '../../../base/lists.js';
import { type Code, data, join, js } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import type { RuleRange, UnitKey } from '../../../runtime/program.js';
import { Kind } from '../../../tree/kind.js';
import { expandedName } from '../../../tree/names.js';
import type { NodeTest } from '../../xpath/ast.js';
import { kindOf } from '../../xpath/axis.js';
import { emitMatch, finalTest, plainConditions } from '../../xpath/pattern.js';
import { CHILDREN, emitApply } from '../instructions/apply-templates.js';
import type { BodyContext, Mode, Rule, Template } from '../model.js';
import type { Stylesheet } from '../stylesheet.js';
import { Uses } from '../usage.js';
import { FOCUS, NODE, NOWHERE, openUnit, PARAMETERS, recursiveUnit, traced } from './frame.js';

/*
 * Each unit here takes `FOCUS` and the list of parameters. The `deep` form of one that chooses a rule is no generator:
 * it returns that of the rule.
 */

/** With more rules than this, a mode looks them up by name. */
const LONGEST_CHAIN = 24;
const SIGNATURE = [...FOCUS, PARAMETERS];

function inRange(rules: readonly Rule[], [, lowest, highest]: RuleRange): Rule[] {
  return rules.filter(({ template }) => {
    const { precedence } = template.element.level;
    return precedence >= lowest && precedence <= highest;
  });
}

/** Of two rules that are otherwise equal, the later wins (XSLT 1.0, section 5.5). */
function bestFirst(left: Rule, right: Rule): number {
  const precedence = right.template.element.level.precedence - left.template.element.level.precedence;
  return precedence || right.priority - left.priority || right.template.index - left.template.index;
}

function nameOf({ pattern }: Rule): string | undefined {
  const { kind, uri = '', local } = finalTest(pattern);
  return local === undefined ? undefined : kind + expandedName(uri, local);
}

/** A mode's rules by the kind and expanded name that they ask for; those that ask for no name are under undefined. */
function rulesByName(mode: Mode): ReadonlyMap<string | undefined, readonly Rule[]> {
  if (mode.byName !== undefined) return mode.byName;
  const byName = new Map<string | undefined, Rule[]>();
  for (const rule of mode.rules) addToGroup(byName, nameOf(rule), rule);
  mode.byName = byName;
  return byName;
}

/** The rules that xsl:apply-imports chooses from in a template. */
export function importedBy({ element, mode = '' }: Template, { habits }: Stylesheet): RuleRange {
  const { lowest, precedence } = element.level;
  return [mode, habits.importsReachSiblings ? 0 : lowest, precedence - 1];
}

/** What a `RuleTable` is given, or undefined if the rules are few enough to be tried in turn. */
export function tableNames(stylesheet: Stylesheet, range: RuleRange): string[] | undefined {
  const mode = stylesheet.mode(range[0]);
  if (!stylesheet.optimize || inRange(mode.rules, range).length <= LONGEST_CHAIN) return undefined;
  return [...rulesByName(mode).keys()].filter((name) => name !== undefined);
}

function callOf(chosen: Rule, context: BodyContext): Code {
  const { template } = chosen;
  const { unit, deep, stylesheet } = context;
  const rule = template.usage.has(Uses.Rule)
    ? [JSON.stringify(['mode', false, importedBy(template, stylesheet)] satisfies UnitKey)]
    : [];
  const values = template.parameters.map((name) => unit.call('passed', PARAMETERS, name));
  const call = js`${unit.link(['template', deep, template.index])}(${[...FOCUS, ...rule, ...values]})`;
  return stylesheet.habits.mistakes?.aroundRule(call, chosen, context) ?? call;
}

/** Only an error in a pattern is traced here: `at` is 0 once a rule is chosen. */
function emitTry(rule: Rule, context: BodyContext): void {
  const { unit } = context;
  const site = rule.template.element;
  unit.emit(js`at=${site.node};`);
  emitMatch(rule.pattern, NODE, context.with({ site, deep: false }), () =>
    unit.emit(js`at=0;return ${callOf(rule, context)};`),
  );
  unit.emit(js`at=0;`);
}

/** A function that applies a rule, or returns false if it does not match. */
function ruleFunction(rule: Rule, context: BodyContext): Code {
  const statements = context.unit.body(() => emitTry(rule, context));
  return js`function(${SIGNATURE}){${traced(statements, NOWHERE)}return false;}`;
}

/**
 * Tries rules in turn. `isTested` says which rules have a last node test that every node that comes here is known
 * to pass.
 */
function chainUnit(
  stylesheet: Stylesheet,
  rules: Rule[],
  mode: string,
  deep: boolean,
  isTested: (test: NodeTest) => boolean = () => false,
): Code {
  const context = openUnit(stylesheet, NOWHERE, deep);
  const { unit } = context;
  let canFail = false;
  rules.sort(bestFirst);
  const statements = unit.body(() => {
    for (const run of (stylesheet.optimize && stylesheet.habits.indexRules?.(rules)) || rules) {
      if ('rules' in run) {
        const functions = unit.own(js`[${run.rules.map((rule) => ruleFunction(rule, context))}]`);
        run.eachCandidate(context.with({ deep: false }), (index) => {
          const result = unit.variable(js`${functions}[${index}](${SIGNATURE})`);
          unit.emit(js`if(${result}!==false)return ${result};`);
        });
        continue;
      }
      const conditions = stylesheet.optimize ? plainConditions(run.pattern, NODE, unit) : undefined;
      if (conditions === undefined) {
        canFail = true;
        emitTry(run, context);
        continue;
      }
      if (isTested(finalTest(run.pattern))) conditions.shift();
      const call = js`return ${callOf(run, context)};`;
      unit.emit(conditions.length === 0 ? call : js`if(${join(conditions, js`&&`)})${call}`);
      if (conditions.length === 0) return;
    }
    const kind = unit.variable(kindOf(NODE));
    unit.emit(js`if(${kind}<=${Kind.Element})return ${unit.link(['built-in', deep, mode])}(${SIGNATURE});`);
    unit.emit(js`if(${kind}===${Kind.Text})out.copy(node);else if(${kind}===${Kind.Attribute})out.textFrom(node);`);
  });
  return unit.finish(js`function(${SIGNATURE}){${canFail ? traced(statements, NOWHERE) : statements}}`);
}

export function modeUnit(stylesheet: Stylesheet, range: RuleRange, deep: boolean): Code {
  const [mode] = range;
  const names = tableNames(stylesheet, range);
  if (names === undefined) return chainUnit(stylesheet, inRange(stylesheet.mode(mode).rules, range), mode, deep);
  const { unit } = openUnit(stylesheet, NOWHERE, deep);
  const table = unit.instance('RuleTable', MACHINE, deep, data(range), data(names));
  return unit.finish(js`function(${SIGNATURE}){return ${table}.rulesFor(node)(${SIGNATURE});}`);
}

export function rulesUnit(stylesheet: Stylesheet, range: RuleRange, kind: Kind, name: string, deep: boolean): Code {
  const byName = rulesByName(stylesheet.mode(range[0]));
  const rules = inRange([...(byName.get(kind + name) ?? []), ...(byName.get(undefined) ?? [])], range).filter(
    (rule) => {
      const wanted = finalTest(rule.pattern).kind;
      return wanted === Kind.None || wanted === kind;
    },
  );
  const isTested = (test: NodeTest): boolean =>
    test.kind === kind && (test.local !== undefined || test.uri === undefined);
  return chainUnit(stylesheet, rules, range[0], deep, isTested);
}

/** The built-in rule for roots and elements (XSLT 1.0, section 5.8). */
export function builtInUnit(stylesheet: Stylesheet, mode: string, deep: boolean): Code {
  const context = openUnit(stylesheet, NOWHERE, deep);
  const { unit } = context;
  const passed = stylesheet.habits.builtInRulesPassParameters ? PARAMETERS : undefined;
  const statements = unit.body(() => emitApply(CHILDREN, [], mode, passed, context));
  const watched = stylesheet.habits.mistakes?.aroundBuiltInRule(statements, mode, context) ?? statements;
  return recursiveUnit(context, SIGNATURE, watched, ['built-in', true, mode]);
}
