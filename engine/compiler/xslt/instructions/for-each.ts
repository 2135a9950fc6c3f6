import { leading, readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBody, enter, isTextOnly } from '../emit.js';
import { type Reading, requiredExpression } from '../expressions.js';
import { emitPrefetch } from '../look-ahead.js';
import type { Instruction } from '../model.js';
import { Usage } from '../usage.js';
import { emitSelection, readSortKey } from './selection.js';

export function forEach(element: StyleElement, reading: Reading): Instruction {
  const select = requiredExpression(element, 'select', reading);
  const { first, rest } = leading(element, 'sort', reading);
  const keys = first.map((sort) => readSortKey(sort, reading));
  const usage = new Usage();
  const body = readBody(element, reading.with({ usage }), rest);
  return {
    textOnly: isTextOnly(body),
    emit(context) {
      const here = enter(element, context).with({ rule: undefined });
      emitPrefetch(select, element, here);
      emitSelection(select, keys, usage, here, (inner) => emitBody(body, inner));
    },
  };
}
