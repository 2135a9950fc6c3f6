import type { CommandModule } from 'yargs';
import { commandOptions } from '../../server/settings/command-line.js';
import { PROXY_SCOPES } from '../../server/settings/flags.js';
import { settingsFromFlags } from '../../server/settings/settings.js';
import { usageError } from '../flags/scan.js';

export const proxy: CommandModule = {
  command: 'proxy [target]',
  describe: "Render a site's XSLT pages for browsers that have no XSLT",
  builder: (yargs) =>
    yargs
      .positional('target', { type: 'string', describe: 'The http or https URL of a site, or a folder to serve' })
      .options(commandOptions(PROXY_SCOPES))
      .default('max-body', undefined, 'no limit')
      .default('cache-ttl', undefined, "30m; 2s for a site's file that states no lifetime")
      .example('$0 proxy http://localhost:3000', 'Stand in front of a site')
      .example("$0 proxy public --render '/feed.xml=builtin:feed-to-html'", 'Serve a folder, and style its feed')
      .epilogue(
        'Each flag has an environment twin: --cache-ttl is XSLTKIT_CACHE_TTL, and the target is XSLTKIT_TARGET.',
      ),
  async handler(flags) {
    const target = (flags.target as string | undefined) || process.env.XSLTKIT_TARGET;
    if (!target)
      throw usageError('the proxy needs a target', 'give the URL of a site, or a folder: xsltkit proxy TARGET');
    const settings = settingsFromFlags(PROXY_SCOPES, flags, process.env);
    await (await import('../../proxy/command/server.js')).runProxy(target, settings);
  },
};
