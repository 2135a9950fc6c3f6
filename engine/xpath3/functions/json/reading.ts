/** The options that fn:parse-json and fn:json-to-xml share. */
import { shown } from '../../../base/characters.js';
import type { Tree } from '../../../tree/tree.js';
import { XdmArray } from '../../../xdm/array.js';
import { Type } from '../../../xdm/atomic-types.js';
import { raise } from '../../../xdm/errors.js';
import { FunctionItem, textOf } from '../../../xdm/items.js';
import type { JsonOptions } from '../../json/parser.js';
import { convertOne, type Options } from '../options.js';

export function jsonOptionsOf(tree: Tree, options: Options): JsonOptions {
  const keepsEscapes = options.boolean('escape');
  const given = options.item<FunctionItem>('fallback', 'a function of one string', (item) => {
    return item instanceof FunctionItem && item.arity === 1 && !(item instanceof XdmArray);
  });
  if (keepsEscapes && given !== undefined) raise('FOJS0005', 'the options escape and fallback exclude each other');
  const fallback =
    given && ((text: string) => textOf(convertOne(tree, 'the result of fallback', given.call(text), Type.String)));
  return { liberal: options.boolean('liberal'), escape: keepsEscapes, fallback };
}

/** The first of `choices` is the default. */
export function duplicatesOf<Choice extends string>(options: Options, ...choices: Choice[]): Choice {
  const choice = (options.string('duplicates') ?? choices[0]) as Choice;
  if (choices.includes(choice)) return choice;
  raise('FOJS0005', `the option duplicates must be one of ${choices.join(', ')}, not "${shown(choice)}"`);
}

export function rejectDuplicate(key: string): never {
  raise('FOJS0003', `a JSON object has the key "${shown(key)}" twice`);
}
