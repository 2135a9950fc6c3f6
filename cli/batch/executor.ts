import type { Message } from '../../engine/host.js';
import type { ErrorData } from '../../library/base/errors.js';
import { errorToData } from '../../library/base/errors.js';
import type { Stylesheet } from '../../library/options/host-types.js';
import type { Host } from '../../library/run/host.js';
import { sourceOf } from '../setup/operands.js';
import { parametersFor } from '../setup/parameters.js';
import { partsOf } from '../transform/one-table.js';
import { leftOut, recordOptions, splitInput } from '../transform/split.js';
import type { ItemResult, Order } from './types.js';

/** Transforms the items of an order, one at a time. Messages are gathered, so that each item's stay together. */
export function executor(
  order: Order,
  parent: Host,
  stylesheet: Stylesheet | undefined,
): (index: number) => Promise<ItemResult> {
  const { flags, parameters, items } = order;
  let messages: Message[] = [];
  const host = parent.with({ onMessage: (message) => messages.push(message) });
  return async (index) => {
    const { source, output: file } = items[index];
    messages = [];
    try {
      if (flags.split !== undefined && stylesheet !== undefined) {
        const parts = await partsOf(host, stylesheet, [source], flags, parameters);
        const failures: ErrorData[] = [];
        const onFailure = flags['keep-going'] ? (error: unknown) => failures.push(errorToData(error)) : undefined;
        const options = { file, ...parts, ...recordOptions(flags), onFailure };
        const { files, records } = await host.split(stylesheet, splitInput(source), options);
        if (failures.length === 0) return { index, messages, files };
        const { code, phase } = failures[failures.length - 1];
        return { index, messages, files, failures, error: { code, phase, message: leftOut(failures.length, records) } };
      }
      const given = sourceOf(source, flags);
      const used = stylesheet ?? (await host.compileFor(given));
      const values = stylesheet === undefined ? await parametersFor(flags.param, host, used) : parameters;
      const outcome = await host.run(used, given, { file, parameters: values });
      const files = stylesheet === undefined ? [...new Set([...outcome.files, ...used.files])] : outcome.files;
      return { index, messages, files, secondary: outcome.secondary.flatMap(({ path }) => path ?? []) };
    } catch (thrown) {
      const error = errorToData(thrown);
      return error.code === 'NO_STYLESHEET' ? { index, messages, isLeftOut: true } : { index, messages, error };
    }
  };
}
