import type { AddressInfo } from 'node:net';
import type { CommandModule } from 'yargs';
import { commandOptions, SERVE_SCOPES } from '../../server/settings/command-line.js';
import { settingsFromFlags } from '../../server/settings/settings.js';
import { isTerminal } from '../report/colour.js';
import { tell } from '../report/streams.js';

function greet({ address, family, port }: AddressInfo): void {
  const host = address === '0.0.0.0' || address === '::' ? 'localhost' : family === 'IPv6' ? `[${address}]` : address;
  tell(`\nxsltkit is running. Open the playground at http://${host}:${port}/ and stop with Ctrl+C.\n`);
}

export const serve: CommandModule = {
  command: 'serve',
  describe: 'Run the HTTP service',
  builder: (yargs) =>
    yargs
      .usage('Usage: $0 serve [flags]\n\nRun the HTTP service. Its playground is at the address that it listens on.')
      .options(commandOptions(SERVE_SCOPES))
      .example('$0 serve', 'Listen on http://127.0.0.1:8080/')
      .example('$0 serve --host 0.0.0.0 --stylesheets xsl', 'Offer a folder of stylesheets to other machines')
      .epilogue('Each flag can also be set in the environment: --max-body is XSLTKIT_MAX_BODY.'),
  async handler(flags) {
    const settings = settingsFromFlags(SERVE_SCOPES, flags, process.env);
    await (await import('../../server/standalone.js')).serve(settings, isTerminal(2) ? greet : undefined);
  },
};
