import { defineCommand } from '../flags/command.js';
import * as shared from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { TRANSFORM_FLAGS, type TransformFlags } from '../flags/transform.js';
import { missingArgument } from '../report/exit-codes.js';
import { requireOneStandardInput, STANDARD_INPUT } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';
import { type Perform, transformEach } from '../transform/each.js';

type Name = keyof typeof TRANSFORM_FLAGS;

const NEEDED_BY: [Name, Name[]][] = [
  ['out-dir', ['out-ext', 'jobs', 'skip-up-to-date', 'json', 'redis']],
  ['profile', ['by-line']],
  ['split', ['wrap', 'ancestors', 'keep-going']],
  ['schema', ['phase', 'max-findings']],
];

const EXCLUDES: [Name, Name[]][] = [
  ['out-dir', ['output', 'noout', 'profile', 'timing']],
  ['split', ['profile']],
  ['schema', ['split', 'redis']],
  ['coverage', ['redis', 'watch', 'skip-up-to-date']],
  ['initial-template', ['initial-mode']],
  // Workers have their own files, rules and limits.
  ['redis', ['split', 'then', 'functions', 'encoding', 'catalog', 'path', 'nonet', 'origins', 'watch']],
  ['redis', Object.keys(shared.LIMIT_FLAGS) as Name[]],
];

function checkCombination(flags: TransformFlags, operands: readonly string[]): void {
  const firstGiven = (names: Name[]) => names.find((name) => flags[name] !== undefined);
  for (const [name, others] of NEEDED_BY) {
    const other = flags[name] === undefined && firstGiven(others);
    if (other) throw usageError(`--${other} needs --${name}`);
  }
  for (const [name, others] of EXCLUDES) {
    const other = flags[name] !== undefined && firstGiven(others);
    if (other) throw usageError(`--${other} cannot be used with --${name}`);
  }
  if (flags.split !== undefined && (flags.from ?? 'xml') !== 'xml') throw usageError('--split reads only XML');
  requireOneStandardInput(operands);
  const rereading = firstGiven(['watch', 'out-dir']);
  if (rereading && operands.includes(STANDARD_INPUT)) {
    throw usageError(`--${rereading} cannot be used with standard input`);
  }
}

export const transform = defineCommand({
  name: 'transform',
  operands: '[STYLESHEET] SOURCE...',
  describe: 'Apply a stylesheet to documents. Each is a file, a URL, or - for standard input',
  flags: TRANSFORM_FLAGS,
  examples: [
    ['style.xsl in.xml -o out.html', 'Transform a file'],
    ['builtin:feed-to-html feed.xml -p site=example.org', 'Use a bundled stylesheet, with a parameter'],
    ['tidy.xsl in.xml --then page.xsl', 'Apply two stylesheets in a row'],
    ['page.xml', 'Use the stylesheet that the document names'],
    ['report.xsl --initial-template main', 'Start with a named template, and no source'],
    ["style.xsl 'in/**/*.xml' --out-dir out", 'Transform many files on all cores'],
    ['row.xsl huge.xml --split /table/row --wrap rows', 'Transform a file that is larger than memory'],
  ],
  async run({ flags, operands }) {
    if (operands.length === 0) throw missingArgument('no stylesheet or document was given', 'see xsltkit --help');
    checkCombination(flags, operands);
    const perform: Perform =
      flags['out-dir'] === undefined ? transformEach : (await import('../batch/batch.js')).transformBatch;
    const options = await hostOptions(flags);
    if (flags.coverage !== undefined) {
      return (await import('../transform/coverage.js')).withCoverage(flags.coverage, perform, {
        flags,
        operands,
        options,
      });
    }
    if (flags.watch) return (await import('../transform/watch.js')).watch(perform, { flags, operands, options });
    return perform({ flags, operands, options });
  },
});
