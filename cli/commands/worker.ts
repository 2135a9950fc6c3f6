import type { CommandModule } from 'yargs';
import { XsltError } from '../../library/base/errors.js';
import { commandOptions, WORKER_SCOPES } from '../../server/settings/command-line.js';
import { settingsFromFlags } from '../../server/settings/settings.js';

export const worker: CommandModule = {
  command: 'worker',
  describe: 'Run the jobs that services and batches put in Redis',
  builder: (yargs) =>
    yargs
      .options(commandOptions(WORKER_SCOPES))
      .epilogue('Each flag can also be set in the environment: --redis is XSLTKIT_REDIS.'),
  async handler(flags) {
    const { redis, ...settings } = settingsFromFlags(WORKER_SCOPES, flags, process.env);
    if (redis === undefined) throw new XsltError('INVALID_ARGUMENT', 'a worker needs --redis URL, or XSLTKIT_REDIS');
    await (await import('../../server/jobs/worker.js')).work({ ...settings, redis });
  },
};
