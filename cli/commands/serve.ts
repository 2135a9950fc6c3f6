import type { CommandModule } from 'yargs';
import { commandOptions, SERVE_SCOPES } from '../../server/settings/command-line.js';
import { settingsFromFlags } from '../../server/settings/settings.js';

export const serve: CommandModule = {
  command: 'serve',
  describe: 'Run the HTTP service',
  builder: (yargs) =>
    yargs
      .options(commandOptions(SERVE_SCOPES))
      .epilogue('Each flag has an environment twin: --max-body is XSLTKIT_MAX_BODY.'),
  async handler(flags) {
    const settings = settingsFromFlags(SERVE_SCOPES, flags, process.env);
    await (await import('../../server/standalone.js')).serve(settings);
  },
};
