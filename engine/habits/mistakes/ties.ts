/**
 * Of two rules of one precedence and priority that match a node, the later is used (XSLT 1.0, section 5.5). A rule
 * that has been chosen tries the few earlier ones that could tie with it. Most rules have none, and get no code.
 */

import type { Report } from '../../base/errors.js';
import { addToGroup } from '../../base/lists.js';
import { type Code, js } from '../../codegen/code.js';
import { emitMatch, finalTest } from '../../compiler/xpath/pattern.js';
import type { BodyContext, Mode, Rule } from '../../compiler/xslt/model.js';
import { NODE } from '../../compiler/xslt/units/frame.js';
import type { Machine, RunState } from '../../core/machine/machine.js';
import { areDisjoint, covers, isHarmless } from './overlap.js';

/** A rule is compared with this many of those before it, and tries no more than `MOST_RIVALS` of them. */
const NEAREST = 16;
const MOST_RIVALS = 4;

/** A rule that has been chosen this often without a tie is trusted, so that warm runs pay nothing. */
const PROBATION = 1000;

/** Warns once in a run that one rule has tied. */
class Tie implements RunState {
  private isTold = false;
  private tries = 0;
  /** By the rule that lost. */
  private readonly warnings = new Map<number, Report | undefined>();

  constructor(
    private readonly machine: Machine,
    private readonly winner: number,
  ) {}

  /** Whether to try the rivals. Whether a run fails must not depend on the runs before it. */
  isDue(): boolean {
    if (this.isTold) return false;
    if (this.tries < PROBATION) this.tries++;
    return this.tries < PROBATION || this.warnings.size > 0 || this.machine.job.environment.failsOnWarning === true;
  }

  tell(loser: number): void {
    const { machine, warnings } = this;
    this.isTold = true;
    machine.resetLater(this);
    if (!warnings.has(loser)) warnings.set(loser, this.warningOf(loser));
    const warning = warnings.get(loser);
    if (warning !== undefined) machine.job.environment.report(warning);
  }

  reset(): void {
    this.isTold = false;
  }

  private warningOf(loser: number): Report | undefined {
    const { program } = this.machine;
    const { uri, line, column } = program.place(this.winner);
    const other = program.place(loser);
    // A module that is included twice has every rule twice.
    if (other.uri === uri && other.line === line && other.column === column) return undefined;
    const place = `line ${other.line}${other.uri === uri ? '' : ` of ${other.uri?.split('/').at(-1)}`}`;
    const rules = `${program.describe(this.winner).label} and ${program.describe(loser).label} at ${place}`;
    const text = `${rules} both match a node with the same priority, so the later is used: give one a priority`;
    return { kind: 'warning', text, uri, line, column };
  }
}

export const tieOf = (machine: Machine, template: number): Tie =>
  machine.declaration(`tie ${template}`, () => new Tie(machine, template));

/** The rules of one precedence and priority, in order. */
interface Rank {
  readonly all: Rule[];
  /** By the local name that they ask for. */
  readonly named: Map<string | undefined, Rule[]>;
}

const neighboursByMode = new WeakMap<Mode, Map<Rule, readonly Rule[]>>();

/** For each rule that has any, the nearest earlier rules of its rank that do not ask for another name. */
function neighboursIn(mode: Mode): ReadonlyMap<Rule, readonly Rule[]> {
  let neighbours = neighboursByMode.get(mode);
  if (neighbours !== undefined) return neighbours;
  neighbours = new Map();
  const ranks = new Map<string, Rank>();
  for (const rule of mode.rules) {
    const key = `${rule.template.element.level.precedence} ${rule.priority}`;
    const rank: Rank = ranks.get(key) ?? { all: [], named: new Map() };
    const { local } = finalTest(rule.pattern);
    const lists = local === undefined ? [rank.all] : [rank.named.get(undefined), rank.named.get(local)];
    if (lists.some((list) => list !== undefined))
      neighbours.set(
        rule,
        lists.flatMap((list) => list?.slice(-NEAREST) ?? []),
      );
    rank.all.push(rule);
    addToGroup(rank.named, local, rule);
    ranks.set(key, rank);
  }
  neighboursByMode.set(mode, neighbours);
  return neighbours;
}

function isRival(earlier: Rule, { template, pattern }: Rule): boolean {
  if (earlier.template === template || areDisjoint(earlier.pattern, pattern)) return false;
  // A special case after the general one, as `*` after `node()`, is used just as it is meant to be.
  return covers(earlier.pattern, pattern) ? covers(pattern, earlier.pattern) : isHarmless(earlier.pattern);
}

export function watchTies(call: Code, rule: Rule, context: BodyContext): Code {
  const { unit, stylesheet } = context;
  const { mode = '', element } = rule.template;
  const rivals = neighboursIn(stylesheet.mode(mode))
    .get(rule)
    ?.filter((earlier) => isRival(earlier, rule));
  if (rivals === undefined || rivals.length === 0) return call;
  const tie = unit.constant(js`machine.habits.mistakes.tieOf(machine,${element.node})`);
  const statements = unit.body(() => {
    for (const { pattern, template } of rivals.slice(-MOST_RIVALS).reverse()) {
      const tell = () => unit.emit(js`return ${tie}.tell(${template.element.node});`);
      if (covers(pattern, rule.pattern)) tell();
      else emitMatch(pattern, NODE, context.with({ site: template.element, deep: false }), tell);
    }
  });
  const tryRivals = unit.own(js`function(node,depth){var at=0;${statements}}`);
  return js`(${tie}.isDue()&&${tryRivals}(node,depth),${call})`;
}
