import type { Machine } from '../core/machine/machine.js';
import { Kind } from '../tree/kind.js';
import { atomizeAll } from '../xdm/atomize.js';
import { stringOf } from '../xdm/canonical.js';
import type { Item, Sequence } from '../xdm/items.js';
import { itemsOf } from '../xdm/sequences.js';
import { Paths } from '../xpath3/functions/path.js';
import { serializeToString } from '../xpath3/serialize/result.js';
import type { Assertion, Part, Rule } from './model.js';
import { findingAt, type Report, severityOf } from './report.js';
import { escapeText, type Section } from './svrl.js';

/** An assertion that has failed, or a report that has succeeded. */
interface Firing {
  readonly machine: Machine;
  readonly schema: string;
  readonly rule: Rule;
  readonly assertion: Assertion;
  readonly node: number;
  /** What the assertion's unit gave. */
  readonly values: readonly Sequence[];
}

export function recordOutcome(firing: Firing, section: Section, report: Report): void {
  const { machine, schema, rule, assertion, node, values } = firing;
  const { tree } = machine;
  const itemsIn = (parts: readonly Part[]): Item[] =>
    parts.flatMap((part) => (typeof part === 'string' ? part : itemsOf(values[part])));
  const plain = (item: Item): string =>
    atomizeAll(tree, item)
      .map((each) => stringOf(each))
      .join(' ');
  const markup = (item: Item): string =>
    typeof item === 'number' && tree.kind(item) <= Kind.Element
      ? serializeToString(machine, item, { method: 'xml', omitXmlDeclaration: true })
      : escapeText(plain(item));
  const textOf = (parts: readonly Part[]): string =>
    itemsIn(parts)
      .map(plain)
      .join('')
      .replace(/[ \t\r\n]+/g, ' ')
      .trim();

  const labels = Object.fromEntries(
    Object.entries(assertion.labels).map(([name, part]) => [name, textOf([part as Part])]),
  );
  const { id, flag, role } = labels;
  const severity = severityOf(labels.severity, flag, role, rule.attributes.flag, rule.attributes.role);
  if (!report.admits(severity)) return;

  const { isReport, test, language, parts, notes, subject } = assertion;
  const [named] = subject === undefined ? [] : itemsOf(values[subject]);
  const diagnostics = notes.filter(({ kind }) => kind === 'diagnostic').map((note) => textOf(note.parts));
  const finding = findingAt(machine.part(Paths), typeof named === 'number' ? named : node, machine.sourceRoot, {
    severity,
    id,
    flag,
    role,
    text: textOf(parts) || `${test.replace(/\s+/g, ' ').trim()} is ${isReport}`,
    schema,
    diagnostics: diagnostics.length > 0 ? diagnostics : undefined,
  });
  report.findings.push(finding);
  section.events.push({
    isReport,
    attributes: { ...labels, location: finding.path, test },
    language,
    markup: itemsIn(parts).map(markup).join(''),
    notes: notes.map((note) => ({ ...note, markup: itemsIn(note.parts).map(markup).join('') })),
  });
}
