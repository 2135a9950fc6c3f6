import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { errorToData, XsltError } from '../../library/base/errors.js';
import { AtomicFile, commitTogether } from '../../library/files/atomic-file.js';
import { isBelow } from '../../library/files/files.js';
import { givenPath } from '../../library/files/uris.js';
import type { Stylesheet } from '../../library/options/host-types.js';
import { isCompressed } from '../../library/run/targets.js';
import { type BatchResult, JobClient } from '../../server/jobs/client.js';
import type { TransformFlags } from '../flags/transform.js';
import { tell } from '../report/streams.js';
import { resultOptions } from '../setup/options.js';
import type { Deliver, Order } from './types.js';

const JOBS_IN_FLIGHT = 64;

/** The name comes from another machine, so it may not leave --out-dir unless --writesubtree says where to. */
function secondaryPath(href: string, output: string, flags: TransformFlags): string {
  const uri = new URL(href.replaceAll('#', '%23'), pathToFileURL(output)).href;
  const folders = flags.nowrite ? [] : (flags.writesubtree ?? [flags['out-dir'] as string]);
  if (uri.startsWith('file:') && isBelow(givenPath(uri), folders)) return givenPath(uri);
  const error = new XsltError('ACCESS_DENIED', `cannot write ${href}: it is outside the folders that may be written`);
  throw Object.assign(error, { phase: 'output' });
}

/** Returns the paths of the secondary results. */
function save({ bytes, secondary }: BatchResult, output: string, flags: TransformFlags): string[] {
  const paths = secondary.map(({ href }) => secondaryPath(href, resolve(output), flags));
  const principal = isCompressed(output, flags) ? gzipSync(bytes) : bytes;
  const files: AtomicFile[] = [];
  try {
    for (const [index, path] of [...paths, output].entries()) {
      files.push(new AtomicFile(path, { createDirectories: !flags.nomkdir }));
      files[index].write(secondary[index]?.bytes ?? principal);
    }
    commitTogether(files);
    return paths;
  } finally {
    for (const file of files.reverse()) file.abort();
  }
}

/** Has `xsltkit worker` processes do the transforming. The files are read and written here. */
export async function runOnWorkers(
  order: Order & { stylesheet: string },
  { files, warnings, compiled }: Stylesheet,
  deliver: Deliver,
): Promise<void> {
  const { flags, stylesheet, items } = order;
  // A worker would warn of each parameter that is not declared, and the command does so only of a misspelt one.
  const isUsed = (name: string) =>
    compiled.engine !== 'native' || compiled.parameters.some((each) => each.name === name);
  const parameters = new Map([...order.parameters].filter(([name]) => isUsed(name)));
  const client = await JobClient.connect(flags.redis as string, { onWaiting: (text) => tell(`xsltkit: ${text}`) });
  const options = { ...resultOptions(flags), from: flags.from };
  // Every job repeats the warnings of compiling, which this process has given already.
  const told = new Set(warnings.map(({ text }) => text));
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    for (const [index, { source, output }] of queue) {
      try {
        const result = await client.transform({
          stylesheet,
          source,
          files,
          packages: flags.package,
          parameters,
          options,
        });
        const messages = result.messages.filter(({ kind, text }) => kind !== 'warning' || !told.has(text));
        deliver({ index, messages, secondary: save(result, output, flags) });
      } catch (error) {
        deliver({ index, messages: [], error: errorToData(error) });
      }
    }
  };
  try {
    await Promise.all(Array.from({ length: flags.jobs ?? JOBS_IN_FLIGHT }, worker));
  } finally {
    await client.close();
  }
}
