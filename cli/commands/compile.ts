import { accessSync, constants } from 'node:fs';
import { XsltError } from '../../library/base/errors.js';
import { systemReason } from '../../library/base/system-error.js';
import { compiledStore } from '../../library/cache/compiled-store.js';
import { Host } from '../../library/run/host.js';
import { defineCommand } from '../flags/command.js';
import * as shared from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { forEachOperand } from '../report/errors.js';
import { missingArgument } from '../report/exit-codes.js';
import { printable } from '../report/places.js';
import { print } from '../report/streams.js';
import { cacheDirectory } from '../setup/cache-directory.js';
import { expandPatterns, STANDARD_INPUT, stylesheetOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';
import { earlyParameters } from '../setup/parameters.js';
import { forShortRun } from '../setup/short-run.js';

/** Other commands do without a cache that they cannot write. Here, writing it is the job. */
function requireWritable(directory: string): void {
  const store = compiledStore(directory);
  try {
    store.makeFolder();
    accessSync(store.folder, constants.W_OK);
  } catch (cause) {
    throw new XsltError('WRITE_FAILED', `cannot write the cache in ${directory}: ${systemReason(cause)}`, { cause });
  }
}

export const compile = defineCommand({
  name: 'compile',
  operands: 'STYLESHEET...',
  describe: 'Compile whole stylesheets into the cache, for later runs with the same flags',
  flags: {
    ...shared.PARAMETER_FLAGS,
    ...shared.ENGINE_FLAGS,
    novalid: shared.INPUT_FLAGS.novalid,
    nodtdattr: shared.INPUT_FLAGS.nodtdattr,
    ...shared.WARNING_FLAGS,
    ...shared.RESOURCE_FLAGS,
    ...shared.LIMIT_FLAGS,
  },
  examples: [['--compat libxslt html/docbook.xsl', 'Prepare a stylesheet for xsltkit-xsltproc']],
  async run({ flags, operands }) {
    if (operands.length === 0) throw missingArgument('compile needs a stylesheet', 'see xsltkit compile --help');
    if (operands.includes(STANDARD_INPUT)) throw usageError('compile cannot be used with standard input');
    const directory = cacheDirectory(flags);
    if (directory === undefined)
      throw usageError('compile needs a cache folder', 'give --cache-dir, and no --no-cache');
    requireWritable(directory);
    const options = await hostOptions(flags);
    return forEachOperand(await expandPatterns(operands), async (name) => {
      // V8 takes bytecode only under the flags that it was made with.
      const host = new Host(forShortRun(options));
      const { compiled } = await host.compile(stylesheetOf(name, flags), earlyParameters(flags.param));
      if (compiled.precompile?.() === false) {
        throw new XsltError('WRITE_FAILED', `the cache in ${directory} did not take ${name}`, {
          hint: 'the disk may be full',
        });
      }
      print(printable(`${name}: compiled\n`));
    });
  },
});
