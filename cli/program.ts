/** The part of the command line that yargs handles: help, the version, and the service's commands. */
import yargs, { type Argv } from 'yargs';
import { builtinNames } from '../library/files/builtin.js';
import { proxy } from './commands/proxy.js';
import { serve } from './commands/serve.js';
import { worker } from './commands/worker.js';
import type { Command } from './flags/command.js';
import { usageError } from './flags/scan.js';
import { print } from './report/streams.js';
import { version } from './setup/version.js';

const WIDEST = 120;

const EXIT_CODES =
  'Exit codes: 1 no argument, 3 bad option, 4 stylesheet unreadable, 5 error in the stylesheet, ' +
  '6 error in a document, 9 error while transforming, 10 terminating message, 11 cannot write, 12 a document breaks a schema.';

function describeCommand(
  program: Argv,
  { name, operands, describe, flags, examples }: Command,
  isDefault = false,
): Argv {
  const start = isDefault ? '$0' : `$0 ${name}`;
  program.usage(`Usage: ${start} [flags] ${operands}\n\n${describe}.`);
  for (const [flag, { takes, alias, group, describe }] of Object.entries(flags)) {
    const values = takes.length > 0 ? `${takes.join(' ')}: ` : '';
    program.option(flag, { describe: `${values}${describe}`, group, ...(alias && { alias }) });
  }
  for (const [line, meaning] of examples) program.example(`${start} ${line}`, meaning);
  return name === 'transform'
    ? program.epilogue(`Bundled stylesheets (builtin:NAME): ${builtinNames().join(', ')}.\n\n${EXIT_CODES}`)
    : program;
}

export async function runProgram(args: readonly string[], commands: readonly Command[]): Promise<void> {
  const program = yargs()
    .scriptName('xsltkit')
    .locale('en')
    .wrap(Math.min(process.stdout.columns ?? WIDEST, WIDEST))
    .version(version())
    .alias({ help: 'h', version: 'V' })
    .parserConfiguration({ 'camel-case-expansion': false, 'dot-notation': false })
    .strict()
    .fail((message, error) => {
      throw message ? usageError(message, `see xsltkit ${args[0]} --help`) : error;
    });
  for (const command of commands)
    program.command(command.name, command.describe, (own) => describeCommand(own, command));
  program.command(serve).command(proxy).command(worker);
  if (args[0].startsWith('-')) describeCommand(program, commands[0], true);
  let shown = '';
  await program.parseAsync([...args], {}, (_error, _flags, output) => {
    shown = output;
  });
  if (shown !== '') print(`${shown}\n`);
}
