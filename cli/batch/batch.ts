/** The default command with --out-dir. */
import { Host } from '../../library/run/host.js';
import { stylesheetOf } from '../setup/operands.js';
import { earlyParameters, parametersFor, warnOfMisspeltParameters } from '../setup/parameters.js';
import { noSource, type Perform } from '../transform/each.js';
import { explainSwap } from '../transform/swapped.js';
import { Freshness } from './freshness.js';
import { endingFor, planBatch } from './plan.js';
import { startProgress } from './progress.js';
import { Summary } from './summary.js';
import { runInThreads } from './threads.js';
import type { Deliver, Order } from './types.js';

export const transformBatch: Perform = async ({ flags, operands: [first, ...operands], options, observer }) => {
  if (operands.length === 0) throw noSource(first);
  const host = new Host(options);
  const stylesheet = await host
    .compile(stylesheetOf(first, flags), earlyParameters(flags.param))
    .catch((error) => explainSwap(error, [first, ...operands]));
  const parameters = await parametersFor(flags.param, host, stylesheet);
  warnOfMisspeltParameters(parameters, stylesheet);
  const ending = endingFor(flags, stylesheet.compiled.output);
  const plan = await planBatch(operands, flags, { ending, stylesheetFiles: stylesheet.files });
  const freshness = new Freshness({ flags, stylesheet: first, parameters }, stylesheet);
  observer?.read([...stylesheet.files, ...plan.folders, ...plan.items.flatMap((item) => freshness.filesOf(item))]);

  const items = flags['skip-up-to-date'] ? plan.items.filter((item) => !freshness.isUpToDate(item)) : plan.items;
  const order: Order = { flags, stylesheet: first, parameters, items };
  const summary = new Summary(plan.items.length, plan.items.length - items.length);
  if (items.length === 0) return summary.conclude(flags.json === true);
  const progress = await startProgress(items.length);
  const deliver: Deliver = (result) => {
    const item = items[result.index];
    for (const line of summary.add(item, result)) progress.tell(line);
    if (result.error === undefined) freshness.note(item, result);
    for (const tally of result.tallies ?? []) options.coverage?.add(tally);
    observer?.read(result.files ?? []);
    observer?.wrote([item.output, ...(result.secondary ?? [])]);
    progress.advance();
  };
  try {
    if (flags.redis === undefined) await runInThreads(order, host, stylesheet, deliver);
    else await (await import('./remote.js')).runOnWorkers(order, stylesheet, deliver);
  } finally {
    progress.stop();
    freshness.save();
  }
  return summary.conclude(flags.json === true);
};
