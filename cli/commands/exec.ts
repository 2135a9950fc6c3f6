import { execute } from '../exec/exec.js';
import { defineCommand } from '../flags/command.js';
import { toggle } from '../flags/flag.js';
import { missingArgument } from '../report/exit-codes.js';

export const exec = defineCommand({
  name: 'exec',
  operands: 'COMMAND...',
  describe: 'Run a build with an xsltproc that keeps its stylesheets compiled',
  takesCommand: true,
  flags: { summary: toggle('At the end, say how many calls went to a warm engine') },
  examples: [['make -j4 html', 'Every xsltproc that make starts is served by a warm engine']],
  async run({ flags, operands }) {
    if (operands.length === 0) throw missingArgument('exec needs a command', 'write xsltkit exec make');
    return execute(operands, flags.summary);
  },
});
