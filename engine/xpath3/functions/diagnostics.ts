import type { Tree } from '../../tree/tree.js';
import { describeItem } from '../../xdm/atomize.js';
import { stringOf } from '../../xdm/canonical.js';
import { ERROR_NAMESPACE, errorDetails, standardError } from '../../xdm/errors.js';
import { type Atomic, EMPTY, type Item, isAtomic, QName, type Sequence } from '../../xdm/items.js';
import { itemsOf, lengthOf, sliceOf } from '../../xdm/sequences.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fn, fnAt } from './definition.js';

/* F&O 3.1, section 3. */

const UNIDENTIFIED = new QName('err', 'FOER0000', ERROR_NAMESPACE);
const MOST_TRACED = 100;
const EFFECT = { creative: true, lazy: true };

function error(code?: Atomic<QName>, description?: string, value: Sequence = EMPTY): never {
  const name = code?.value ?? UNIDENTIFIED;
  const standardCode = name.uri === ERROR_NAMESPACE ? name.local : `Q{${name.uri}}${name.local}`;
  const raised = standardError(standardCode, description ?? `error() was called with the code ${name.text}`);
  errorDetails.set(raised, { name, value });
  throw raised;
}

const show = (tree: Tree, item: Item): string => (isAtomic(item) ? stringOf(item) : describeItem(tree, item));

function trace({ machine, tree, data }: CallSite, value: Sequence, label = ''): Sequence {
  const shown = itemsOf(sliceOf(value, 0, MOST_TRACED)).map((item) => show(tree, item));
  if (lengthOf(value) > MOST_TRACED) shown.push(`and ${lengthOf(value) - MOST_TRACED} more`);
  const text = shown.length === 0 ? '()' : shown.join(', ');
  const { uri, line, column } = machine.program.place(data.node);
  machine.message(label === '' ? text : `${label.replace(/:? ?$/, ':')} ${text}`, false, { uri, line, column });
  return value;
}

export const DIAGNOSTIC_FUNCTIONS: readonly BuiltIn[] = [
  ...['', 'xs:QName?', 'xs:QName?, xs:string', 'xs:QName?, xs:string, item()*'].map((parameters) =>
    fn(`error(${parameters}) as item()*`, error, EFFECT),
  ),
  fnAt('trace(item()*, xs:string = "") as item()*', trace, { ...EFFECT, keepsItems: true }),
];
