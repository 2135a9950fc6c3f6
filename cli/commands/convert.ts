import { formatOfName } from '../../library/files/format.js';
import type { OutputOptions } from '../../library/options/host-types.js';
import { Host } from '../../library/run/host.js';
import * as read from '../../server/settings/readers.js';
import { endingFor, planBatch } from '../batch/plan.js';
import { defineCommand } from '../flags/command.js';
import { assignment, grouped, repeated, single, text, type Values } from '../flags/flag.js';
import * as shared from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { forEachOperand } from '../report/errors.js';
import { Exit, missingArgument } from '../report/exit-codes.js';
import { destinationOf } from '../setup/destination.js';
import { expandPatterns, pipedOperands, requireOneStandardInput, STANDARD_INPUT, sourceOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';

const FLAGS = {
  ...shared.INPUT_FLAGS,
  ...shared.RESULT_FLAGS,
  ...grouped('Result:', {
    method: single(
      'NAME',
      read.choice('xml', 'html', 'xhtml', 'text', 'json', 'csv', 'jsonl'),
      'xml, html, xhtml, text or json; with --split, csv or jsonl',
      { alias: 'to' },
    ),
  }),
  ...grouped('Many or huge files:', {
    'out-dir': single('DIR', text, 'Write a result for each source below this folder'),
    'out-ext': single('EXT', text, 'The extension of those files (default: by the format)'),
    ...shared.RECORD_FLAGS,
    column: repeated('NAME=XPATH', (given) => [assignment(given)], 'A column of the rows; repeatable'),
    ns: repeated('PREFIX=URI', (given) => [assignment(given)], 'A namespace prefix for the columns; repeatable'),
    separator: single('CHARACTER', text, 'What stands between the cells of CSV, or "tab" (default: a comma)', {
      alias: 'delimiter',
    }),
  }),
  ...shared.JSON_FLAGS,
  ...shared.WARNING_FLAGS,
  ...shared.RESOURCE_FLAGS,
  ...shared.LIMIT_FLAGS,
};

type Flags = Values<typeof FLAGS>;
type Method = NonNullable<Flags['method']>;

const METHOD_ENDINGS: [Method, RegExp][] = [
  ['xml', /^(xml|svg|rss|atom|rdf|xsd|xslt?)$/],
  ['html', /^html?$/],
  ['xhtml', /^xhtml$/],
  ['json', /^json$/],
  ['csv', /^[ct]sv$/],
  ['jsonl', /^(jsonl|ndjson)$/],
];
/** A file of such a name that held JSON or XML would mislead. */
const OTHER_FORMATS = /^(ya?ml|toml|ini|md|pdf|xlsx?|docx?|zip|bz2|xz|zst)$/;

const endingOf = ({ output = '', 'out-ext': given }: Flags): string =>
  /\.(\w+?)(?:\.gz)?$/.exec((given === undefined ? output : `.${given}`).toLowerCase())?.[1] ?? '';

/** Without --to, the output's name decides. Failing that, records become CSV, XML becomes JSON, and anything else XML. */
function methodFor(name: string, flags: Flags): Method {
  const { method, output, from, split } = flags;
  if (method !== undefined) return method;
  const ending = endingOf(flags);
  if (OTHER_FORMATS.test(ending)) {
    throw usageError(
      `convert cannot write the format that ${output ?? ending} stands for`,
      'name the format with --to',
    );
  }
  const named = METHOD_ENDINGS.find(([, endings]) => endings.test(ending))?.[0];
  if (named !== undefined || split !== undefined) return named ?? 'csv';
  return (from ?? formatOfName(name)) === 'xml' ? 'json' : 'xml';
}

function checkCombination(method: Method, flags: Flags): void {
  const firstGiven = (...names: (keyof Flags)[]) => names.find((name) => flags[name] !== undefined);
  const isRows = method === 'csv' || method === 'jsonl';
  if (flags['out-dir'] === undefined && flags['out-ext'] !== undefined) throw usageError('--out-ext needs --out-dir');
  if (flags['out-dir'] !== undefined && flags.output) throw usageError('--output cannot be used with --out-dir');
  if (flags.split === undefined) {
    const hint = 'give --split PATH, or have them guessed by xsltkit builtin:xml-to-csv';
    if (isRows) throw usageError(`to write ${method}, convert must know which elements are the records`, hint);
    const other = firstGiven('ancestors', 'keep-going', 'column', 'ns', 'separator');
    if (other) throw usageError(`--${other} needs --split`);
    return;
  }
  if (!isRows) throw usageError(`convert --split writes csv or jsonl, not ${method}`);
  if ((flags.from ?? 'xml') !== 'xml') throw usageError('--split reads only XML');
  const unfit = firstGiven('indent', 'output-encoding', 'root', ...(method === 'csv' ? [] : (['separator'] as const)));
  if (unfit) throw usageError(`--${unfit} cannot be used with ${method}`);
}

/** Resolves to the exit code. Only records come from several sources at once. */
async function write(names: readonly string[], destination: OutputOptions, flags: Flags): Promise<number> {
  const method = methodFor(names[0], flags);
  checkCombination(method, flags);
  const common = { ...flags, method: method === 'csv' || method === 'jsonl' ? undefined : method };
  const host = new Host(await hostOptions(common));
  if (method !== 'csv' && method !== 'jsonl') {
    await host.convert(sourceOf(names[0], common), destination);
    return Exit.Success;
  }
  const { separator = endingOf(flags) === 'tsv' ? 'tab' : ',' } = flags;
  const options = {
    ...destination,
    path: flags.split as string,
    ancestors: flags.ancestors,
    format: method,
    separator: /^(tab|\\t)$/.test(separator) ? '\t' : separator,
    columns: flags.column,
    namespaces: Object.fromEntries(flags.ns ?? []),
  };
  return (await import('../transform/rows.js')).writeRows(host, names, options, flags['keep-going']);
}

async function writeEach(operands: readonly string[], flags: Flags): Promise<number> {
  if (operands.includes(STANDARD_INPUT)) throw usageError('--out-dir cannot be used with standard input');
  const method = methodFor(operands[0], flags);
  const naming = { ...flags, method: undefined, 'out-ext': flags['out-ext'] ?? (method === 'text' ? 'txt' : method) };
  const { items } = await planBatch(operands, naming, { ending: endingFor(naming, {}), stylesheetFiles: [] });
  const outputs = new Map(items.map(({ source, output }) => [source, output]));
  return forEachOperand([...outputs.keys()], (name) =>
    write([name], { file: outputs.get(name) }, { ...flags, method }),
  );
}

export const convert = defineCommand({
  name: 'convert',
  operands: 'SOURCE...',
  describe: 'Convert documents between XML, HTML and JSON, or their records to CSV or JSON Lines',
  flags: FLAGS,
  examples: [
    ['orders.json --to xml --indent', 'JSON to XML'],
    ['orders.xml --to json --array order', 'XML to JSON, with order always a list'],
    ['page.html -o page.xml', 'Any page to well-formed XML'],
    ['export.xml --split //order -o orders.csv', 'A row for each order, from a file of any size'],
    ["'in/*.xml' --to json --out-dir out", 'Many files'],
  ],
  async run({ flags, operands: given }) {
    const common = { ...flags, method: undefined };
    const operands = given.length > 0 ? given : await pipedOperands(common);
    if (operands.length === 0) throw missingArgument('convert needs a source', 'give - for standard input');
    requireOneStandardInput(operands);
    checkCombination(methodFor(operands[0], flags), flags);
    if (flags['out-dir'] !== undefined) return writeEach(operands, flags);
    const names = await expandPatterns(operands);
    if (flags.split === undefined && names.length > 1) {
      throw usageError('convert takes one source, unless you give --out-dir', 'name the result with -o');
    }
    return write(names, destinationOf(common), flags);
  },
});
