import { Coverage, type Tally } from '../../engine/tracing/coverage.js';
import { AtomicFile } from '../../library/files/atomic-file.js';
import { lcovOf } from '../../library/run/coverage.js';
import { tellMessage } from '../report/errors.js';
import { shownUri } from '../report/places.js';
import type { Perform, Request } from './each.js';

const NATIVE_ONLY = 'only the native engine can count for --coverage';

function write(file: AtomicFile, tallies: readonly Tally[]): void {
  const { text, omitted } = lcovOf(tallies);
  for (const uri of omitted) {
    tellMessage({
      kind: 'warning',
      text: `${shownUri(uri) || 'a module'} is no local file, so the coverage leaves it out`,
    });
  }
  try {
    file.write(Buffer.from(text));
    file.commit();
  } finally {
    file.abort();
  }
}

/** Writes the counts even if some sources fail, but leaves an earlier file as it was if it failed before anything ran. */
export async function withCoverage(path: string, perform: Perform, request: Request): Promise<number> {
  const file = new AtomicFile(path);
  const coverage = new Coverage();
  let exitCode: number | undefined;
  try {
    exitCode = await perform({ ...request, options: { ...request.options, coverage, nativeOnly: NATIVE_ONLY } });
    return exitCode;
  } finally {
    const tallies = coverage.take();
    if (exitCode === 0 || tallies.some(({ count }) => count > 0)) write(file, tallies);
  }
}
