import { XsltError } from '../base/errors.js';
import type { Machine } from '../core/machine/machine.js';
import type { Linked } from '../core/machine/program.js';
import { Kind } from '../tree/kind.js';
import { placeOf } from '../tree/location.js';
import type { ItemType } from '../xdm/sequence-type.js';
import { itemsOf } from '../xdm/sequences.js';
import type { Rule, RulePattern, RuleSet } from './model.js';
import { recordOutcome } from './outcomes.js';
import type { Report } from './report.js';
import type { Section } from './svrl.js';

/** One way in which a rule can match nodes of some kind and name. */
interface Candidate {
  /** The index of its pattern in the walk. */
  readonly pattern: number;
  readonly rule: Rule;
  readonly matches: Linked | undefined;
  /** The first candidate that is still to be tried when this one has matched. */
  next: number;
  tests: readonly Linked[] | undefined;
}

/** A node's position among the children or the attributes of its parent, and their number. */
class Siblings {
  private readonly known = new Map<number, readonly [number, number]>();

  constructor(private readonly machine: Machine) {}

  of(node: number): readonly [number, number] {
    const { tree } = this.machine;
    const parent = tree.parent[node];
    if (parent !== 0 && !this.known.has(node)) {
      const all: number[] = [];
      for (let each = parent + 1; each < tree.end[parent]; each = tree.end[each])
        if ((tree.kind(each) === Kind.Attribute) === (tree.kind(node) === Kind.Attribute)) all.push(each);
      for (const [index, each] of all.entries()) this.known.set(each, [index + 1, all.length]);
    }
    return this.known.get(node) ?? ALONE;
  }
}

const ALONE = [1, 1] as const;

/** Checks a document against some patterns, and visits each node once. It lives as long as its machine. */
class Walk {
  /** By the type of a node. */
  private readonly table: (readonly Candidate[] | undefined)[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly schema: string,
    readonly patterns: readonly RulePattern[],
  ) {}

  /** There is a section for each pattern. */
  check(root: number, sections: readonly Section[], report: Report): void {
    const { tree } = this.machine;
    let node = root;
    try {
      for (const end = tree.end[root]; node < end; node++) {
        const candidates = this.table[tree.type[node]] ?? this.candidatesFor(node);
        for (let index = 0; index < candidates.length; ) {
          const candidate = candidates[index++];
          if (candidate.matches !== undefined && !candidate.matches(1, node)) continue;
          index = candidate.next;
          this.fire(candidate, node, sections[candidate.pattern], report);
        }
      }
    } catch (error) {
      const { line } = error instanceof XsltError ? placeOf(tree, node) : {};
      if (line !== undefined) (error as XsltError).hint ??= `the rule was checking line ${line} of the document`;
      throw error;
    }
  }

  private fire(candidate: Candidate, node: number, section: Section, report: Report): void {
    const { machine, schema } = this;
    const { rule } = candidate;
    const [position, size] = rule.isPositional ? machine.part(Siblings).of(node) : ALONE;
    const fired: number[] = [];
    candidate.tests ??= rule.units.map((id) => machine.link(id));
    for (const test of candidate.tests) test(1, node, position, size, fired);
    section.events.push(rule);
    for (const index of fired) {
      const assertion = rule.assertions[index];
      const values = assertion.unit === undefined ? [] : machine.link(assertion.unit)(1, node, position, size);
      recordOutcome({ machine, schema, rule, assertion, node, values }, section, report);
    }
  }

  private candidatesFor(node: number): readonly Candidate[] {
    const { machine } = this;
    const [kind, name] = [machine.tree.kind(node), machine.tree.name(node)];
    const fits = (type: ItemType): boolean =>
      type.is === 'item' ||
      (type.is === 'node' &&
        (type.kind || kind) === kind &&
        (type.local ?? name.local) === name.local &&
        (type.uri ?? name.uri) === name.uri);
    const candidates: Candidate[] = [];
    for (const [pattern, { rules, isGroup }] of this.patterns.entries()) {
      let first = candidates.length;
      for (const rule of rules) {
        if (isGroup) first = candidates.length;
        for (const { type, unit } of rule.alternatives) {
          if (!fits(type)) continue;
          const matches = unit === undefined ? undefined : machine.link(unit);
          candidates.push({ pattern, rule, matches, next: 0, tests: undefined });
          for (let index = first; index < candidates.length; index++) candidates[index].next = candidates.length;
        }
      }
    }
    this.table[machine.tree.type[node]] = candidates;
    return candidates;
  }
}

/** Gives the function that checks a machine's source. */
export function checker(machine: Machine, { uri, patterns, attributes, namespaces }: RuleSet): (into: Report) => void {
  const own = new Walk(
    machine,
    uri,
    patterns.filter(({ documents }) => documents === undefined),
  );
  const others = patterns.filter(({ documents }) => documents).map((pattern) => new Walk(machine, uri, [pattern]));
  return (report) => {
    const check = (walk: Walk, root: number, documents?: string): void => {
      const sections = walk.patterns.map((each) => ({ attributes: { ...each.attributes, documents }, events: [] }));
      walk.check(root, sections, report);
      for (const section of sections) report.sections.push(section);
    };
    report.attributes = attributes;
    for (const [prefix, namespace] of namespaces) report.namespaces.set(prefix, namespace);
    check(own, machine.sourceRoot);
    for (const walk of others) {
      const [roots] = machine.link(walk.patterns[0].documents as string)(1, machine.sourceRoot, 1, 1);
      for (const root of itemsOf(roots) as number[]) check(walk, root, machine.tree.documentOf(root).uri);
    }
  };
}
