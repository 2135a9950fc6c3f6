import { js } from '../../../codegen/code.js';
import { asAny } from '../../xpath/convert.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBinding, enter } from '../emit.js';
import { optionalExpression, type Reading } from '../expressions.js';
import type { Instruction } from '../model.js';
import { Tolerance } from '../problems.js';

/** func:result. It sets the variable `result` of the function's unit. */
export function functionResult(element: StyleElement, reading: Reading): Instruction {
  const { problems } = reading;
  if (reading.owner !== 'function')
    problems.invalidate(Tolerance.Lenient, element, `${element.name.text} can stand only in func:function`);
  const select = optionalExpression(element, 'select', reading);
  const content = readBody(element, reading.with({ owner: undefined }));
  if (select !== undefined && content.length > 0) {
    problems.tolerate(
      Tolerance.Xsltproc,
      element,
      `${element.name.text} cannot have both a select attribute and content`,
    );
  }
  return {
    textOnly: true,
    emit(context) {
      const { unit } = enter(element, context);
      unit.emit(
        js`if(result!==undefined)${unit.call('fail', 'TRANSFORM_FAILED', 'the function has a result already')};`,
      );
      unit.emit(js`result=${asAny(emitBinding({ name: '', element, select, content }, context), context)};`);
    },
  };
}
