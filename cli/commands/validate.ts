import { AtomicFile, commitTogether } from '../../library/files/atomic-file.js';
import { formatReport, summaryLine, type Verdict } from '../../library/validation/formats.js';
import { startProgress } from '../batch/progress.js';
import { shareOut } from '../batch/threads.js';
import { defineCommand } from '../flags/command.js';
import { usageError } from '../flags/scan.js';
import { isTerminal } from '../report/colour.js';
import { formatError, formatFinding, formatMessage } from '../report/errors.js';
import { Exit, exitCodeOf, missingArgument } from '../report/exit-codes.js';
import { asJson, jsonReport } from '../report/json.js';
import { printable } from '../report/places.js';
import { print, tell } from '../report/streams.js';
import { protectFiles } from '../setup/destination.js';
import { expandPatterns, pipedOperands, requireOneStandardInput, STANDARD_INPUT } from '../setup/operands.js';
import { type Examined, examiner, unchecked } from '../validate/examine.js';
import { VALIDATE_FLAGS, type ValidateFlags } from '../validate/flags.js';

const textOf = (verdict: Verdict): string =>
  `${[...verdict.findings.map((each) => formatFinding(each, verdict.name)), printable(summaryLine(verdict))].join('\n')}\n`;

function reportOf({ to = 'text' }: ValidateFlags, verdicts: readonly Verdict[]): string {
  if (to === 'text') return verdicts.map(textOf).join('');
  if (to !== 'json') return formatReport(to, verdicts);
  return jsonReport(
    verdicts.map(({ name, failure, ...rest }) => ({ file: name, ...rest, error: failure && asJson(failure) })),
  );
}

function save(path: string, report: string): void {
  const file = new AtomicFile(path, { createDirectories: true });
  try {
    file.write(Buffer.from(report));
    commitTogether([file]);
  } finally {
    file.abort();
  }
}

/** `onVerdict` is told in the order of the names. */
async function examineAll(flags: ValidateFlags, names: string[], onVerdict: (verdict: Verdict) => void): Promise<void> {
  const inspection = { flags, names };
  const perform = await examiner(inspection);
  const progress = names.length > 1 ? await startProgress(names.length) : undefined;
  const say = progress?.tell ?? tell;
  const waiting = new Map<number, Examined>();
  const told = new Set<string>();
  let next = 0;
  const deliver = (examined: Examined): void => {
    waiting.set(examined.index, examined);
    progress?.advance();
    for (; waiting.has(next); waiting.delete(next++)) {
      const { verdict, messages } = waiting.get(next) as Examined;
      // A warning about a schema would come again with every document.
      for (const line of messages.map(formatMessage)) if (told.size < told.add(line).size) say(line);
      if (verdict.failure !== undefined) say(formatError(verdict.failure));
      onVerdict(verdict);
    }
  };
  const lost = (index: number, error: Verdict['failure']): Examined => ({
    index,
    messages: [],
    verdict: unchecked(names[index], error),
  });
  // Only this thread has what was piped in.
  const jobs = names.includes(STANDARD_INPUT) ? 1 : flags.jobs;
  await shareOut({ work: { inspection }, count: names.length, jobs, perform, lost, deliver }).finally(() =>
    progress?.stop(),
  );
}

export const validate = defineCommand({
  name: 'validate',
  operands: 'SOURCE...',
  describe: 'Check documents against XML Schemas, RELAX NG grammars and Schematron rules',
  flags: VALIDATE_FLAGS,
  examples: [
    ['--schema invoice.xsd --schema rules.sch invoice.xml', 'Check the structure, and then the rules'],
    ["--schema rules.sch 'in/*.xml' --to html -o report.html", 'Check many files on all cores'],
    ['book.xml', 'Use the schemas that the document names'],
  ],
  async run({ flags, operands }) {
    requireOneStandardInput(operands);
    const names = operands.length > 0 ? await expandPatterns(operands) : await pipedOperands(flags);
    if (names.length === 0) throw missingArgument('validate needs a document', 'see xsltkit validate --help');
    if (flags.to === 'svrl' && names.length > 1) throw usageError('--to svrl reports on one document', 'use --to json');
    const output = flags.output === '-' ? undefined : flags.output;
    protectFiles(output, [...names, ...(flags.schema ?? [])]);
    const isStreamed = output === undefined && (flags.to ?? 'text') === 'text' && !(isTerminal(1) && names.length > 1);
    const verdicts: Verdict[] = [];
    await examineAll(flags, names, (verdict) => {
      if (isStreamed) print(textOf(verdict));
      verdicts.push(isStreamed ? { ...verdict, findings: [] } : verdict);
    });
    const failure = verdicts.findLast((verdict) => verdict.failure)?.failure;
    if (output === undefined) print(isStreamed ? '' : reportOf(flags, verdicts));
    else if (flags.to !== 'svrl' || failure === undefined) save(output, reportOf(flags, verdicts));
    if (failure !== undefined) return exitCodeOf(failure);
    return verdicts.every(({ valid }) => valid) ? Exit.Success : Exit.BreaksSchema;
  },
});
