/** Runs one transformation on each processor. None of them writes a file. */

import { spawnSync } from 'node:child_process';
import { delimiter } from 'node:path';
import { now } from '#platform';
import type { EngineName } from '../../library/backends/backend.js';
import { errorToData } from '../../library/base/errors.js';
import { systemCode } from '../../library/base/system-error.js';
import { builtinPath } from '../../library/files/builtin.js';
import { formatOfName } from '../../library/files/format.js';
import type { Source } from '../../library/options/types.js';
import { decodeResult } from '../../library/run/decode.js';
import type { Host } from '../../library/run/host.js';
import type { SharedFlags } from '../flags/groups.js';
import { shownPlace } from '../report/places.js';
import { parametersFor } from '../setup/parameters.js';

export interface Attempt {
  readonly name: string;
  /** Undefined for a whole process, which has only `transform`. */
  readonly compile?: number;
  readonly transform?: number;
  readonly bytes?: Uint8Array;
  /** Of the bytes, where it is known. */
  readonly text?: string;
  readonly method?: string;
  readonly encoding?: string;
  readonly error?: string;
  /** What an engine of ours threw. */
  readonly thrown?: unknown;
}

export const ENGINES: readonly EngineName[] = ['native', 'saxon', 'xslt-processor'];

export async function runEngine(
  name: EngineName,
  parent: Host,
  [stylesheetSource, source]: readonly Source[],
  flags: SharedFlags,
): Promise<Attempt> {
  // The native engine runs the version that the stylesheet says, as it does by default.
  const host = parent.with(
    name === 'native' ? { engine: 'auto', nativeOnly: 'it has a row of its own' } : { engine: name },
  );
  try {
    const stylesheet = await host.compile(stylesheetSource);
    const parameters = await parametersFor(flags.param, host, stylesheet);
    const start = now();
    const { bytes, format } = await host.run(stylesheet, source, { parameters, collectSecondary: true });
    const times = { compile: stylesheet.milliseconds, transform: now() - start };
    return {
      name,
      ...times,
      bytes,
      text: decodeResult(bytes, format.encoding),
      method: format.method,
      encoding: format.encoding,
    };
  } catch (thrown) {
    const error = errorToData(thrown);
    return { name, thrown, error: [shownPlace(error), error.message].filter(Boolean).join(': ') };
  }
}

function xsltprocFlags(flags: SharedFlags): string[] {
  const toggles = (['xinclude', 'xincludestyle', 'novalid', 'nodtdattr', 'nonet'] as const).filter(
    (name) => flags[name],
  );
  return [
    ...toggles.map((name) => `--${name}`),
    ...(flags.from === 'html' ? ['--html'] : []),
    ...(flags.encoding ? ['--encoding', flags.encoding] : []),
    ...(flags.path ? ['--path', flags.path.join(delimiter)] : []),
    ...[...new Map(flags.param)].flatMap(([name, value]) =>
      typeof value === 'string' ? ['--stringparam', name, value] : ['--param', name, value.xpath],
    ),
  ];
}

function asOperand(name: string): string {
  if (name.startsWith('builtin:')) return builtinPath(name.slice('builtin:'.length));
  return /^-./.test(name) ? `./${name}` : name;
}

/** Undefined where xsltproc is not installed. `input` is what standard input held. */
export function runXsltproc(operands: readonly string[], flags: SharedFlags, input?: Uint8Array): Attempt | undefined {
  const from = flags.from ?? formatOfName(operands[1]);
  const args = ['--nowrite', ...xsltprocFlags({ ...flags, from }), ...operands.map(asOperand)];
  const start = now();
  const run = spawnSync('xsltproc', args, { input, maxBuffer: 2 ** 30, timeout: flags.timeout });
  const name = 'xsltproc';
  if (systemCode(run.error) === 'ENOENT') return undefined;
  if (run.status === 0) return { name, transform: now() - start, bytes: run.stdout };
  const reason = run.error?.message ?? String(run.stderr).split('\n', 2).join(' ');
  return { name, error: `exit code ${run.status ?? run.signal}: ${reason}` };
}
