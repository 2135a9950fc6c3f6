import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { dirname } from 'node:path';

/** What was measured of one case, by contender. */
export interface Row {
  group: string;
  name: string;
  milliseconds: Record<string, number>;
  megabytes?: Record<string, number>;
}

export type Bound = { atLeast: number } | { atMost: number };

export interface Results {
  date: string;
  machine: string;
  versions: Record<string, string>;
  rows: Row[];
  figures: { name: string; value: number; bound?: Bound; met?: boolean }[];
  /** Cases that were not timed, because xsltkit failed or its result was wrong. */
  faults: string[];
}

export const rounded = (value: number): string => `${value >= 1000 ? Math.round(value) : Number(value.toPrecision(3))}`;

/** Prints rows as they come and the targets at the end, and keeps all of it as JSON. */
export class Report {
  readonly results: Results = {
    date: new Date().toISOString(),
    machine: `${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform}`,
    versions: { node: process.version },
    rows: [],
    figures: [],
    faults: [],
  };

  row(row: Row, remark = ''): void {
    this.results.rows.push(row);
    const cells = Object.entries(row.milliseconds).map(([contender, time]) => {
      const memory = row.megabytes?.[contender];
      const cell = `${contender} ${rounded(time).padStart(7)} ms`;
      return memory === undefined ? cell : `${cell} ${rounded(memory).padStart(5)} MB`;
    });
    console.log([`${row.group}/${row.name}`.padEnd(26), ...cells, remark].join('   ').trimEnd());
  }

  /** A ratio or an amount, with its target if it has one. */
  figure(name: string, value: number, bound?: Bound): void {
    const met = bound && ('atLeast' in bound ? value >= bound.atLeast : value <= bound.atMost);
    this.results.figures.push({ name, value, bound, met });
  }

  /** Runs one case. Its failure is reported, and the other cases go on. */
  async attempt(name: string, measure: () => void | Promise<void>): Promise<void> {
    try {
      await measure();
    } catch (error) {
      const fault = `${name}: ${(error as Error).message}`;
      this.results.faults.push(fault);
      console.log(`NOT TIMED ${fault}`);
    }
  }

  /** A missed target is a finding; only a fault, or a run that measured nothing, gives a failing exit code. */
  finish(file: string): void {
    const { figures, faults, rows } = this.results;
    const width = Math.max(0, ...figures.map(({ name }) => name.length));
    console.log();
    for (const { name, value, bound, met } of figures) {
      const target = bound && ('atLeast' in bound ? `at least ${bound.atLeast}` : `at most ${rounded(bound.atMost)}`);
      const verdict = target ? `   target ${target}: ${met ? 'met' : 'MISSED'}` : '';
      console.log(`${name.padEnd(width)} ${rounded(value).padStart(7)}${verdict}`);
    }
    if (faults.length > 0) console.log(`${faults.length} cases were not timed.`);
    if (rows.length === 0) console.log('No case was measured.');
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${JSON.stringify(this.results, null, 2)}\n`);
    process.exitCode = faults.length > 0 || rows.length === 0 ? 1 : 0;
  }
}
