import { join } from 'node:path';
import { CASES } from '../../scripts/parity/cases.js';
import { differences, readResults } from '../../scripts/parity/compare.js';
import { runSteps, XSLTKIT, XSLTPROC } from '../../scripts/parity/run.js';
import { geometricMean, median } from '../shared/statistics.js';
import type { Context } from './context.js';

/** Each parity case with an empty cache, beside xsltproc and the build in the folder `earlier`. */
export async function firstRuns({ report, folder }: Context, rounds: number, earlier?: string): Promise<void> {
  // Extra certificates slow the start of every Node.js process.
  for (const name of ['NODE_EXTRA_CA_CERTS', 'NODE_OPTIONS', 'XSLTKIT_CACHE_DIR']) delete process.env[name];
  const commands: Record<string, string[]> = { xsltproc: XSLTPROC, xsltkit: XSLTKIT };
  if (earlier !== undefined) commands.earlier = [process.execPath, join(earlier, 'bin/xsltkit-xsltproc.cjs')];
  const rows: Record<string, number>[] = [];
  for (const parityCase of CASES) {
    // The steps keep their cache beside their folder.
    const folderOf = (side: string, round: number): string => join(folder, parityCase.name, `${side}-${round}`, 'work');
    const times = new Map(Object.keys(commands).map((side): [string, number[]] => [side, []]));
    for (let round = 0; round < rounds; round++) {
      for (const [side, taken] of times) {
        const start = performance.now();
        const fault = await runSteps(parityCase, commands[side], folderOf(side, round));
        taken.push(performance.now() - start);
        if (fault !== undefined) throw new Error(`${parityCase.name}, ${side}: ${fault}`);
      }
    }
    const [difference] = differences(readResults(folderOf('xsltproc', 0)), readResults(folderOf('xsltkit', 0)));
    if (difference !== undefined) throw new Error(`${parityCase.name}: ${difference}`);
    const milliseconds = Object.fromEntries([...times].map(([side, taken]) => [side, median(taken)]));
    report.row({ group: 'first', name: parityCase.name, milliseconds });
    rows.push(milliseconds);
  }
  const against = (side: string): number => geometricMean(rows.map((row) => row.xsltkit / row[side]));
  report.figure('parity, first runs: time against xsltproc', against('xsltproc'));
  if (earlier === undefined) return;
  report.figure('parity, first runs: time against the earlier build', against('earlier'), { atMost: 0.75 });
}
