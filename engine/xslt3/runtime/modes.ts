import type { Machine } from '../../core/machine/machine.js';
import type { Linked } from '../../core/machine/program.js';
import { Kind, TypeBits } from '../../tree/kind.js';
import { expandedName } from '../../tree/names.js';
import { raise } from '../../xdm/errors.js';
import type { Item } from '../../xdm/items.js';

/** From a node's name to the function that tries the rules which can match it. */
class RuleTable {
  /** By kind for nodes with no name, and by label after those. Items that are not nodes come under `Kind.None`. */
  private readonly functions: (Linked | undefined)[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly isDeep: boolean,
    private readonly mode: number,
    private readonly names: ReadonlySet<string>,
  ) {}

  forNode(node: number): Linked {
    const { tree } = this.machine;
    const type = tree.type[node];
    const slot = type > TypeBits.KindMask ? tree.label[node] + TypeBits.KindMask : type;
    return (slot < this.functions.length ? this.functions[slot] : undefined) ?? this.link(node, slot);
  }

  forItem(item: Item): Linked {
    return this.forNode(typeof item === 'number' ? item : Kind.None);
  }

  private link(node: number, slot: number): Linked {
    const { machine, functions } = this;
    const { uri, local } = machine.tree.name(node);
    const kind = machine.tree.kind(node);
    const name = expandedName(uri, local);
    while (functions.length <= slot) functions.push(undefined);
    functions[slot] = machine.link(
      JSON.stringify(['rules', this.isDeep, this.mode, kind, this.names.has(kind + name) ? name : '']),
    );
    return functions[slot];
  }
}

export class ModeTable {
  readonly plain: RuleTable;
  /** Its functions return generators. */
  readonly deep: RuleTable;

  /** `names` are the expanded names that the rules mention, each after the digit of its kind. */
  constructor(machine: Machine, mode: number, names: readonly string[]) {
    const known = new Set(names);
    this.plain = new RuleTable(machine, false, mode, known);
    this.deep = new RuleTable(machine, true, mode, known);
  }
}

/** The ranks of the rules that may still be chosen: from the first up to the second. */
export type Ranks = readonly [number, number];

/** The current template rule: what is left for xsl:next-match, and for xsl:apply-imports. */
export type CurrentRule = readonly [next: Ranks, imported: Ranks];

export function rulesAfter(rule: CurrentRule | undefined, item: Item | undefined, isImports: boolean): Ranks {
  if (rule === undefined || item === undefined) raise('XTDE0560', 'there is no current template rule here');
  return rule[isImports ? 1 : 0];
}

/** Applies templates to the items that a run starts with. `rest` are the `Dynamic` and the parameters. */
export function applyToEach({ plain }: ModeTable, out: unknown, items: readonly Item[], ...rest: unknown[]): void {
  for (const [index, item] of items.entries()) plain.forItem(item)(out, 1, item, index + 1, items.length, ...rest);
}
