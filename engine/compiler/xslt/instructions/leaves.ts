import { js } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import { asString } from '../../xpath/convert.js';
import { required } from '../attributes.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitContent, emitOptionalString, enter, NOTHING } from '../emit.js';
import { optionalValueTemplate, type Reading } from '../expressions.js';
import type { Instruction } from '../model.js';
import { Tolerance } from '../problems.js';

export function comment(element: StyleElement, reading: Reading): Instruction {
  const body = readBody(element, reading);
  return {
    textOnly: false,
    emit(context) {
      const { unit, out } = enter(element, context);
      if (body.length === 0 && context.stylesheet.habits.hidesEmptyComments) unit.emit(js`${out}.comment(undefined);`);
      else unit.emit(js`${unit.call('addComment', out, asString(emitContent(body, element, context), context))};`);
    },
  };
}

export function processingInstruction(element: StyleElement, reading: Reading): Instruction {
  const { problems } = reading;
  problems.contain(() => required(element, 'name', problems, Tolerance.Xsltproc));
  const name = optionalValueTemplate(element, 'name', reading);
  const body = readBody(element, reading);
  if (name === undefined) return NOTHING;
  return {
    textOnly: false,
    emit(context) {
      const { unit, out } = context;
      const target = emitOptionalString(name, enter(element, context));
      const text = asString(emitContent(body, element, context), context);
      unit.emit(js`${unit.call('addInstruction', MACHINE, out, target, text, element.node)};`);
    },
  };
}
