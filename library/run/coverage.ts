import { fileURLToPath } from 'node:url';
import { addToGroup } from '../../engine/host.js';
import type { Tally } from '../../engine/tracing/coverage.js';

/** A comma would end a name, and a line break its record. */
const plain = (label: string): string => label.replace(/[\s\p{Cc}]+/gu, ' ').replaceAll(',', ';');

function totals(found: string, hit: string, counts: readonly number[]): string[] {
  return [`${found}:${counts.length}`, `${hit}:${counts.filter((count) => count > 0).length}`];
}

/** Templates are lcov's functions. Their names must differ. */
function functionLines(templates: readonly Tally[]): string[] {
  const taken = new Set<string>();
  const names = templates.map(({ label, line, column }) => {
    const name = taken.has(plain(label)) ? `${plain(label)} at ${line}:${column}` : plain(label);
    taken.add(name);
    return name;
  });
  return [
    ...templates.map(({ line }, index) => `FN:${line},${names[index]}`),
    ...templates.map(({ count }, index) => `FNDA:${count},${names[index]}`),
    ...totals(
      'FNF',
      'FNH',
      templates.map(({ count }) => count),
    ),
  ];
}

/**
 * Each xsl:if and xsl:choose is a block. Unless it has an xsl:otherwise, its last branch is to take none. genhtml
 * refuses a line that ran without taking any of its branches, so such a line gets one more, which is to reach no test.
 */
function branchLines(tallies: readonly Tally[], lines: ReadonlyMap<number, number>): string[] {
  const branches = new Map<string, Tally[]>();
  for (const tally of tallies) if (tally.decision) addToGroup(branches, tally.decision.join(), tally);
  const decisions = tallies.filter(
    ({ kind, line, column }) => kind === 'instruction' && branches.has(`${line},${column}`),
  );
  const blocks = decisions.map(({ line, column, count: reached }) => {
    const own = branches.get(`${line},${column}`) as Tally[];
    const counts = own.map(({ count }) => count);
    if (own.every(({ label }) => label !== 'otherwise'))
      counts.push(counts.reduce((left, count) => left - count, reached));
    return { line, counts, isReached: reached > 0 };
  });
  const branched = new Set(blocks.filter(({ counts }) => counts.some((count) => count > 0)).map(({ line }) => line));
  for (const block of blocks) {
    const runs = lines.get(block.line) ?? 0;
    if (runs === 0 || branched.has(block.line)) continue;
    branched.add(block.line);
    block.counts.push(runs);
    block.isReached = true;
  }
  const all = blocks.flatMap(({ line, counts, isReached }, block) =>
    counts.map((count, branch) => ({ count, text: `BRDA:${line},${block},${branch},${isReached ? count : '-'}` })),
  );
  return [
    ...all.map(({ text }) => text),
    ...totals(
      'BRF',
      'BRH',
      all.map(({ count }) => count),
    ),
  ];
}

/** A line has the count of the element on it that ran most. */
function lineCounts(tallies: readonly Tally[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { line, count } of tallies) counts.set(line, Math.max(count, counts.get(line) ?? 0));
  return counts;
}

function statementLines(counts: ReadonlyMap<number, number>): string[] {
  return [...[...counts].map(([line, count]) => `DA:${line},${count}`), ...totals('LF', 'LH', [...counts.values()])];
}

/** An lcov tracefile. It can speak only of local files, so the URIs of other modules are returned as `omitted`. */
export function lcovOf(tallies: readonly Tally[]): { text: string; omitted: string[] } {
  const modules = new Map<string, Tally[]>();
  const sorted = tallies.toSorted((left, right) => left.line - right.line || left.column - right.column);
  for (const tally of sorted) if (tally.line > 0) addToGroup(modules, tally.uri, tally);
  const isFile = (uri: string): boolean => uri.startsWith('file:') && !/%0[AD]/i.test(uri);
  const uris = [...modules.keys()].sort();
  const lines = uris.filter(isFile).flatMap((uri) => {
    const own = modules.get(uri) as Tally[];
    const templates = own.filter(({ kind }) => kind === 'template');
    const counts = lineCounts(own);
    return [
      'TN:',
      `SF:${fileURLToPath(uri)}`,
      ...functionLines(templates),
      ...branchLines(own, counts),
      ...statementLines(counts),
      'end_of_record',
    ];
  });
  return { text: lines.map((line) => `${line}\n`).join(''), omitted: uris.filter((uri) => !isFile(uri)) };
}
