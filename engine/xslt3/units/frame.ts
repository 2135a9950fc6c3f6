import { type Code, literal } from '../../codegen/code.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import { optimise } from '../../xpath3/optimise/optimise.js';
import type { Frame, Pattern } from '../link/model.js';
import type { Stylesheet } from '../link/stylesheet.js';

const optimised = new WeakSet<Frame | Pattern>();

/** A body is optimised when it is first emitted. */
export function bodyOf(frame: Frame, { options }: Stylesheet, isOnce = false): Expression {
  if (!optimised.has(frame)) frame.body = optimise(frame.body, options.optimize === false, isOnce);
  optimised.add(frame);
  return frame.body;
}

/** The condition that an item matches, if it is known to be of the pattern's type. */
export function emitCondition(e: Emitter, pattern: Pattern, item: Code, { options }: Stylesheet): Code {
  if (!optimised.has(pattern)) pattern.condition = optimise(pattern.condition, options.optimize === false);
  optimised.add(pattern);
  e.bindCode(pattern.item, item);
  return e.test(pattern.condition);
}

/** Makes one item the whole focus. */
export function bindSingleton(e: Emitter, { focus }: Frame, item: Code): void {
  e.bindCode(focus.item, item);
  e.bindCode(focus.position, literal(1));
  e.bindCode(focus.size, literal(1));
}
