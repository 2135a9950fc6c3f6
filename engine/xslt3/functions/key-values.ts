import { atomize, isTextual, stringify, texts } from '../../xpath3/check/atomize.js';
import { Reference } from '../../xpath3/expressions/basic.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import { Focus, For } from '../../xpath3/expressions/loops.js';

/** The values that a key is looked up by. In a 1.0 stylesheet they are strings. */
export function keyValues(value: Expression, isCompatible: boolean): Expression {
  if (isTextual(value)) return texts(value);
  const values = atomize(value);
  const focus = Focus.over(values);
  return isCompatible ? new For(values, focus, stringify(new Reference(focus.item))) : values;
}
