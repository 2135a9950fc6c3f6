/** The default command with --out-dir. */

import { Host } from '../../library/run/host.js';
import { usageError } from '../flags/scan.js';
import { isFolder, isPattern, stylesheetOf } from '../setup/operands.js';
import { earlyParameters, parametersFor, warnOfMisspeltParameters } from '../setup/parameters.js';
import { noSource, type Perform, type Request } from '../transform/each.js';
import { explainSwap } from '../transform/swapped.js';
import { Freshness } from './freshness.js';
import { endingFor, planBatch } from './plan.js';
import { startProgress } from './progress.js';
import { Summary } from './summary.js';
import { runInThreads } from './threads.js';
import type { Deliver, Order } from './types.js';

/** A lone folder or pattern stands for documents that each name their own stylesheet. */
function stylesheetAmong({ operands: [first, ...others], flags }: Request): string | undefined {
  if (others.length > 0) return first;
  if (!isFolder(first) && !isPattern(first)) throw noSource(first);
  const flag = (['redis', 'split'] as const).find((name) => flags[name] !== undefined);
  if (flag !== undefined) throw usageError(`--${flag} needs a stylesheet before the sources`);
  return undefined;
}

export const transformBatch: Perform = async (request) => {
  const { flags, operands, options, observer } = request;
  const first = stylesheetAmong(request);
  const host = new Host(options);
  const stylesheet =
    first === undefined
      ? undefined
      : await host
          .compile(stylesheetOf(first, flags), earlyParameters(flags.param))
          .catch((error) => explainSwap(error, operands));
  const parameters =
    stylesheet === undefined ? new Map(flags.param) : await parametersFor(flags.param, host, stylesheet);
  if (stylesheet !== undefined) warnOfMisspeltParameters(parameters, stylesheet, flags);
  const ending = endingFor(flags, stylesheet?.compiled.output ?? { method: 'html' });
  const stylesheetFiles = stylesheet?.files ?? [];
  const plan = await planBatch(operands.slice(first === undefined ? 0 : 1), flags, { ending, stylesheetFiles });
  const freshness = new Freshness({ flags, parameters }, stylesheet);
  observer?.read([...stylesheetFiles, ...plan.folders, ...plan.items.flatMap((item) => freshness.filesOf(item))]);

  const items = flags['skip-up-to-date'] ? plan.items.filter((item) => !freshness.isUpToDate(item)) : plan.items;
  const order: Order = { flags, stylesheet: first, parameters, items };
  const summary = new Summary(plan.items.length, plan.items.length - items.length, flags['fail-on-warning']);
  if (items.length === 0) return summary.conclude(flags.json === true);
  const progress = await startProgress(items.length);
  const deliver: Deliver = (result) => {
    const item = items[result.index];
    const { lines, isDone } = summary.add(item, result);
    for (const line of lines) progress.tell(line);
    if (isDone) freshness.note(item, result);
    else if (result.failures !== undefined) freshness.noteIncomplete(item);
    for (const tally of result.tallies ?? []) options.coverage?.add(tally);
    observer?.read(result.files ?? []);
    observer?.wrote([item.output, ...(result.secondary ?? [])]);
    progress.advance();
  };
  try {
    if (flags.redis === undefined || first === undefined || stylesheet === undefined)
      await runInThreads(order, host, stylesheet, deliver);
    else await (await import('./remote.js')).runOnWorkers({ ...order, stylesheet: first }, stylesheet, deliver);
  } finally {
    progress.stop();
    freshness.save();
  }
  return summary.conclude(flags.json === true);
};
