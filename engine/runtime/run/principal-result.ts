import type { Machine } from '../../core/machine/machine.js';
import { Secondaries } from '../../core/results/secondary.js';
import { formatOfTree } from '../../core/run/transform.js';
import type { OutputSettings, ResultFormat } from '../../output/output.js';
import { createWriter } from '../../output/writer.js';
import { Fragment } from '../results/fragment.js';

/** The start unit is given an output and the root of the source. */
export function writeResult(machine: Machine, start: string, settings: OutputSettings): ResultFormat {
  const { tree, sourceRoot } = machine;
  const { destination, environment } = machine.job;
  let format: ResultFormat;
  if ('sink' in destination) {
    const writer = createWriter(tree, settings, destination.sink, environment);
    machine.link(start)(writer, sourceRoot);
    format = writer.finish();
  } else {
    const result = new Fragment(machine, '');
    machine.link(start)(result, sourceRoot);
    destination.receive(tree, result.root());
    format = formatOfTree(settings);
  }
  machine.partIfMade(Secondaries)?.closeAll();
  return format;
}
