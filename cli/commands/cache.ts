import { clearCacheFolder, listCacheFolder } from '../../library/cache/cache-folder.js';
import { defineCommand } from '../flags/command.js';
import { toggle } from '../flags/flag.js';
import { CACHE_FLAGS } from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { Exit, missingArgument } from '../report/exit-codes.js';
import { jsonReport } from '../report/json.js';
import { formatTable } from '../report/measures.js';
import { counted } from '../report/places.js';
import { print } from '../report/streams.js';
import { cacheDirectory } from '../setup/cache-directory.js';

type Listing = Awaited<ReturnType<typeof listCacheFolder>>;

function formatListing(directory: string, { remote, compiled }: Listing): string {
  const rows = remote.map(({ url, bytes, age, fresh }) => [
    `${bytes}`,
    `${Math.round(age / 1000)} s`,
    fresh ? 'fresh' : 'expired',
    url,
  ]);
  const table = rows.length === 0 ? '' : `${formatTable([['bytes', 'age', 'state', 'URL'], ...rows], [0, 1])}\n`;
  const stylesheets = `${counted(compiled.count, 'compiled stylesheet')} (${compiled.bytes} bytes)`;
  return `${table}${counted(remote.length, 'remote document')} and ${stylesheets} in ${directory}\n`;
}

export const cache = defineCommand({
  name: 'cache',
  operands: 'list|clear',
  describe: 'Show or empty the cache of remote documents and compiled stylesheets',
  flags: { json: toggle('Print JSON'), ...CACHE_FLAGS },
  examples: [['list', 'Show each remote document with its age']],
  async run({ flags, operands }) {
    if (operands.length === 0) throw missingArgument('cache needs an action', 'give list or clear');
    const action = operands.join(' ');
    if (action !== 'list' && action !== 'clear') throw usageError(`cache cannot ${action}`, 'give list or clear');
    const directory = cacheDirectory(flags);
    if (directory === undefined) throw usageError('this user has no cache folder', 'give --cache-dir');
    const json = (fields: object) => jsonReport({ directory, ...fields });
    if (action === 'list') {
      const listing = await listCacheFolder(directory, flags['cache-ttl']);
      print(flags.json ? json(listing) : formatListing(directory, listing));
    } else {
      const removed = clearCacheFolder(directory);
      print(flags.json ? json({ removed }) : `Removed ${counted(removed, 'item')} from ${directory}\n`);
    }
    return Exit.Success;
  },
});
