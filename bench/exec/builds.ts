/** Times a whole build with xsltproc and under `xsltkit exec`, whose start-up counts. */
import { mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { differences, readResults } from '../../scripts/parity/compare.js';
import { medianTimes } from '../process/context.js';
import { timeCommand, XSLTKIT } from '../shared/command.js';

export interface Build {
  /** A shell script. */
  readonly script: string;
  /** Fills the empty folder that it runs in. */
  prepare(folder: string): void;
}

/** With an empty cache folder; with the one that this left; and with an empty one, in an `exec` that has started. */
export const BUILDS = ['first build', 'later build', 'part of a build'] as const;

/** Where `timeBuild` works, and the xsltproc of the `exec` that is running. */
export interface Setting {
  readonly scratch: string;
  readonly rounds: number;
  readonly running: string;
}

/** Throws unless every build leaves the files that xsltproc's does. */
export function timeBuild({ script, prepare }: Build, { scratch, rounds, running }: Setting): Record<string, number> {
  const folder = join(scratch, 'build');
  let expected: Map<string, string> | undefined;
  const timed = (prefix: string[], cache: string): number => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    prepare(folder);
    const command = [...prefix, 'sh', '-ec', `cd "$0"; export SOURCE_DATE_EPOCH=1700000000; ${script}`, folder];
    const milliseconds = timeCommand(command, { output: join(folder, 'stdout'), cache: join(scratch, cache) });
    const results = readResults(folder);
    expected ??= results;
    const [difference] = differences(expected, results);
    if (difference !== undefined) throw new Error(difference);
    return milliseconds;
  };
  const underExec = (round: number): number => timed([...XSLTKIT, 'exec', '--'], `cache-${round}`);
  try {
    return medianTimes(rounds, {
      xsltproc: () => timed([], ''),
      'first build': underExec,
      'later build': underExec,
      'part of a build': (round) => timed(['env', `PATH=${dirname(running)}:${process.env.PATH}`], `part-${round}`),
    });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
