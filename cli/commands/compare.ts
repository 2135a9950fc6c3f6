import { Host } from '../../library/run/host.js';
import { type Attempt, ENGINES, runEngine, runXsltproc } from '../compare/contenders.js';
import { type Comparison, compareResults } from '../compare/difference.js';
import { defineCommand } from '../flags/command.js';
import { toggle } from '../flags/flag.js';
import * as shared from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { Exit, missingArgument } from '../report/exit-codes.js';
import { jsonReport } from '../report/json.js';
import { formatTable } from '../report/measures.js';
import { printable } from '../report/places.js';
import { print } from '../report/streams.js';
import { requireOneStandardInput, sourceOf, stylesheetOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';

interface Row {
  readonly engine: string;
  readonly compileMilliseconds?: number;
  readonly transformMilliseconds?: number;
  readonly bytes?: number;
  readonly verdict: Comparison['verdict'] | 'reference' | 'failed';
  readonly difference?: string;
  readonly error?: string;
}

async function rowFor(attempt: Attempt, reference: Attempt, host: Host): Promise<Row> {
  const { name: engine, compile, transform, bytes, error } = attempt;
  if (bytes === undefined) return { engine, verdict: 'failed', error };
  const figures = { engine, compileMilliseconds: compile, transformMilliseconds: transform, bytes: bytes.length };
  if (attempt === reference) return { ...figures, verdict: 'reference' };
  return { ...figures, ...(await compareResults(reference, attempt, host)) };
}

function formatRows(rows: readonly Row[]): string {
  const cells = rows.map((row) => [
    row.engine,
    row.compileMilliseconds?.toFixed(1) ?? '',
    row.transformMilliseconds?.toFixed(1) ?? '',
    `${row.bytes ?? ''}`,
    row.verdict,
  ]);
  const table = formatTable([['engine', 'compile ms', 'transform ms', 'bytes', 'result'], ...cells], [1, 2, 3]);
  const note = "Each time is that of one cold run; xsltproc's is for its whole process.";
  const details = rows.flatMap(({ engine, error, difference }) => difference ?? (error ? `${engine}: ${error}` : []));
  return printable(`${[table, note, ...details].join('\n\n')}\n`);
}

const { engine: _, ...ENGINE_FLAGS } = shared.ENGINE_FLAGS;

export const compare = defineCommand({
  name: 'compare',
  operands: 'STYLESHEET SOURCE',
  describe: 'Run every engine, and xsltproc if it is installed, and show the times and the differences',
  flags: {
    json: toggle('Print the comparison as JSON'),
    ...shared.PARAMETER_FLAGS,
    ...shared.INPUT_FLAGS,
    ...ENGINE_FLAGS,
    ...shared.JSON_FLAGS,
    ...shared.RESOURCE_FLAGS,
    ...shared.LIMIT_FLAGS,
  },
  examples: [['style.xsl in.xml --compat libxslt', 'See whether xsltkit can replace xsltproc here']],
  async run({ flags, operands }) {
    if (operands.length < 2)
      throw missingArgument('compare needs a stylesheet and a source', 'see xsltkit compare --help');
    if (operands.length > 2) throw usageError('compare takes one source');
    requireOneStandardInput(operands);
    // A stored stylesheet would hide the time that compiling takes.
    const cache = !flags['no-cache'] && { ttl: flags['cache-ttl'] };
    const host = new Host({ ...(await hostOptions(flags)), cache, onMessage: undefined });
    const sources = [stylesheetOf(operands[0], flags), sourceOf(operands[1], flags)];
    const attempts: Attempt[] = [];
    for (const engine of ENGINES) attempts.push(await runEngine(engine, host, sources, flags));
    const reference = attempts.find(({ bytes }) => bytes !== undefined);
    if (reference === undefined) throw attempts[0].thrown;
    const input = sources.map((source) => (source as { bytes?: Uint8Array }).bytes).find(Boolean);
    const all = [...attempts, runXsltproc(operands, flags, input)].filter((attempt) => attempt !== undefined);
    const rows = await Promise.all(all.map((attempt) => rowFor(attempt, reference, host)));
    print(flags.json ? jsonReport(rows) : formatRows(rows));
    return Exit.Success;
  },
});
