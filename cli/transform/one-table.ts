/** builtin:xml-to-csv on several sources, or on the records of --split, writes one table with one header. */

import { statSync } from 'node:fs';
import { quietly } from '../../library/base/system-error.js';
import { isBuiltin } from '../../library/files/builtin.js';
import type { RunOptions, Stylesheet } from '../../library/options/host-types.js';
import type { Host } from '../../library/run/host.js';
import { usageError } from '../flags/scan.js';
import type { TransformFlags } from '../flags/transform.js';
import { isUrl, STANDARD_INPUT, sourceOf } from '../setup/operands.js';
import type { Parameters } from '../setup/parameters.js';
import { splitInput } from './split.js';

/** The parameters of the first run, and of all those after it. */
export interface Parts {
  readonly parameters: Parameters;
  readonly laterParameters: Parameters;
}

function requireRereadable(name: string): void {
  const status = name === STANDARD_INPUT || isUrl(name) ? undefined : quietly(() => statSync(name));
  if (name !== STANDARD_INPUT && (status === undefined || status.isFile() || status.isDirectory())) return;
  throw usageError(
    `the columns of one table are found by reading its sources twice, but ${name === STANDARD_INPUT ? 'standard input' : name} can be read only once`,
    "give a file, or name the columns, as in -p columns='@id customer/name'",
  );
}

/** Any source or record may bring a new column. What is wrong with one is reported when it is read again. */
async function findColumns(
  host: Host,
  stylesheet: Stylesheet,
  names: readonly string[],
  flags: TransformFlags,
  given: Parameters,
): Promise<string> {
  for (const name of names) requireRereadable(name);
  const quiet = host.with({ onMessage() {}, onLoad: undefined, failOnWarning: false, output: undefined });
  const columns = new Set<string>();
  const decoder = new TextDecoder();
  let rest = '';
  const write = (chunk: Uint8Array): void => {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = lines.pop() as string;
    for (const line of lines) columns.add(line);
  };
  const options: RunOptions = { parameters: new Map(given).set('header', 'paths'), sink: { write } };
  const read = async (name: string) =>
    flags.split === undefined
      ? quiet.run(stylesheet, sourceOf(name, flags), options)
      : quiet.split(stylesheet, splitInput(name), {
          ...options,
          path: flags.split,
          ancestors: flags.ancestors,
          onFailure() {},
        });
  for (const name of names) await read(name).catch(() => {});
  return [...columns].join(' ');
}

/** For any other stylesheet, every run has the parameters that were given. */
export async function partsOf(
  host: Host,
  stylesheet: Stylesheet,
  names: readonly string[],
  flags: TransformFlags,
  given: Parameters,
): Promise<Parts> {
  const isTable = isBuiltin(stylesheet.lastUri ?? stylesheet.uri, 'xml-to-csv');
  if (!isTable || given.get('header') === 'paths') return { parameters: given, laterParameters: given };
  const parameters = new Map(given);
  if (flags.split !== undefined && !given.get('row')) {
    if (flags.ancestors) throw usageError('with --ancestors, name the rows in -p row=NAME', 'or use convert --split');
    parameters.set('row', '/*');
  }
  if (!given.get('columns')) parameters.set('columns', await findColumns(host, stylesheet, names, flags, parameters));
  return { parameters, laterParameters: new Map(parameters).set('header', 'no') };
}
