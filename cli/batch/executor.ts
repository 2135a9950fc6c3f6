import type { Message } from '../../library/base/errors.js';
import { errorToData } from '../../library/base/errors.js';
import type { Stylesheet } from '../../library/options/host-types.js';
import type { Host } from '../../library/run/host.js';
import { sourceOf } from '../setup/operands.js';
import { splitInput } from '../transform/split.js';
import type { ItemResult, Order } from './types.js';

/** Transforms the items of an order, one at a time. Messages are gathered, so that each item's stay together. */
export function executor(order: Order, parent: Host, stylesheet: Stylesheet): (index: number) => Promise<ItemResult> {
  const { flags, parameters, items } = order;
  let messages: Message[] = [];
  const host = parent.with({ onMessage: (message) => messages.push(message) });
  return async (index) => {
    const { source, output: file } = items[index];
    messages = [];
    try {
      if (flags.split !== undefined) {
        const options = { file, parameters, path: flags.split, wrap: flags.wrap };
        return { index, messages, files: (await host.split(stylesheet, splitInput(source), options)).files };
      }
      const { files, secondary } = await host.run(stylesheet, sourceOf(source, flags), { file, parameters });
      return { index, messages, files, secondary: secondary.flatMap(({ path }) => path ?? []) };
    } catch (error) {
      return { index, messages, error: errorToData(error) };
    }
  };
}
