import type { Value } from '../../core/machine/function-definition.js';
import type { Machine } from '../../core/machine/machine.js';
import type { Linked } from '../../core/machine/program.js';
import { TypeBits } from '../../tree/kind.js';
import { expandedName } from '../../tree/names.js';
import type { RuleRange, UnitKey } from '../program.js';

/** The value of a parameter, in the list of names and values that xsl:apply-templates passes. */
export function passed(parameters: readonly Value[] | undefined, name: string): Value | undefined {
  if (parameters === undefined) return undefined;
  for (let index = 0; index < parameters.length; index += 2)
    if (parameters[index] === name) return parameters[index + 1];
  return undefined;
}

/** Adds the rules that ask for a value to those that may match a node. */
export function addCandidates(found: number[], rules: readonly number[] | undefined): void {
  if (rules !== undefined) for (let index = 0; index < rules.length; index++) found.push(rules[index]);
}

export function bestCandidatesFirst(found: number[]): number[] {
  return found.length < 2 ? found : [...new Set(found)].sort((left, right) => left - right);
}

/** For a mode with many rules: from a node's name to the function that tries the rules which can match it. */
export class RuleTable {
  /** By kind for nodes with no name, and by label after those. */
  private readonly functions: (Linked | undefined)[] = [];
  private readonly names: ReadonlySet<string>;

  constructor(
    private readonly machine: Machine,
    private readonly deep: boolean,
    private readonly range: RuleRange,
    /** The expanded names that the rules mention, each after the digit of its kind. */
    names: readonly string[],
  ) {
    this.names = new Set(names);
  }

  rulesFor(node: number): Linked {
    const { tree } = this.machine;
    const type = tree.type[node];
    const slot = type > TypeBits.KindMask ? tree.label[node] + TypeBits.KindMask : type;
    return (slot < this.functions.length ? this.functions[slot] : undefined) ?? this.link(node, slot);
  }

  private link(node: number, slot: number): Linked {
    const { machine, functions } = this;
    const { uri, local } = machine.tree.name(node);
    const kind = machine.tree.kind(node);
    const name = expandedName(uri, local);
    const key: UnitKey = ['rules', this.deep, this.range, kind, this.names.has(kind + name) ? name : ''];
    while (functions.length <= slot) functions.push(undefined);
    functions[slot] = machine.link(JSON.stringify(key));
    return functions[slot];
  }
}
