import type { Message } from '../../engine/host.js';
import { type ErrorData, errorToData } from '../../library/base/errors.js';
import { Host } from '../../library/run/host.js';
import { defineCommand } from '../flags/command.js';
import { toggle } from '../flags/flag.js';
import * as shared from '../flags/groups.js';
import { formatError, tellMessage } from '../report/errors.js';
import { Exit, exitCodeOf, missingArgument } from '../report/exit-codes.js';
import { asJson, jsonReport } from '../report/json.js';
import { counted, printable } from '../report/places.js';
import { print, tell } from '../report/streams.js';
import { expandPatterns, requireOneStandardInput, stylesheetOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';
import { earlyParameters } from '../setup/parameters.js';

interface Finding {
  readonly stylesheet: string;
  readonly errors: readonly ErrorData[];
  readonly warnings: readonly Message[];
}

async function examine(stylesheet: string, parent: Host, flags: shared.SharedFlags): Promise<Finding> {
  const warnings: Message[] = [];
  const host = parent.with({ onMessage: (message) => warnings.push(message) });
  const source = stylesheetOf(stylesheet, flags);
  const errors: ErrorData[] = await host.check(source, earlyParameters(flags.param)).catch((error) => [error]);
  return { stylesheet, errors, warnings };
}

function tellFinding({ stylesheet, errors, warnings }: Finding): void {
  for (const warning of warnings) tellMessage(warning);
  for (const error of errors) tell(formatError(error));
  print(printable(`${stylesheet}: ${errors.length === 0 ? 'no errors' : counted(errors.length, 'error')}\n`));
}

export const check = defineCommand({
  name: 'check',
  operands: 'STYLESHEET...',
  describe: 'Report all the static errors of stylesheets',
  flags: {
    json: toggle('Print the findings as JSON'),
    ...shared.PARAMETER_FLAGS,
    ...shared.ENGINE_FLAGS,
    ...shared.WARNING_FLAGS,
    ...shared.RESOURCE_FLAGS,
    ...shared.LIMIT_FLAGS,
  },
  examples: [["'xsl/*.xsl' --json", 'Check every stylesheet of a folder']],
  async run({ flags, operands }) {
    if (operands.length === 0) throw missingArgument('check needs a stylesheet', 'see xsltkit check --help');
    requireOneStandardInput(operands);
    const host = new Host(await hostOptions(flags));
    const findings: Finding[] = [];
    for (const name of await expandPatterns(operands)) {
      const finding = await examine(name, host, flags);
      findings.push(finding);
      if (!flags.json) tellFinding(finding);
    }
    if (flags.json) {
      const plain = findings.map(({ stylesheet, errors, warnings }) => ({
        stylesheet,
        errors: errors.map((error) => asJson(errorToData(error))),
        warnings: warnings.map(({ text, kind: _, ...place }) => asJson({ message: text, ...place })),
      }));
      print(jsonReport(plain));
    }
    const last = findings.flatMap(({ errors }) => errors).at(-1);
    return last === undefined ? Exit.Success : exitCodeOf(last);
  },
});
