import { js } from '../../../codegen/code.js';
import { placeOf } from '../../../tree/location.js';
import { isYes } from '../attributes.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitFragment, enter } from '../emit.js';
import type { Reading } from '../expressions.js';
import type { Instruction } from '../model.js';

export function message(element: StyleElement, reading: Reading): Instruction {
  const { owner, stylesheet, problems } = reading;
  const terminate = isYes(element, 'terminate', problems);
  const body = readBody(element, reading);
  if (typeof owner === 'object') stylesheet.eagerGlobals.add(owner.global);
  return {
    textOnly: true,
    emit(context) {
      const content = emitFragment(body, context);
      const { uri, line, column } = placeOf(element.tree, element.node);
      const place = js`{uri:${uri},line:${line},column:${column}}`;
      enter(element, context).unit.emit(js`machine.message(${content}.string,${terminate},${place});`);
    },
  };
}
