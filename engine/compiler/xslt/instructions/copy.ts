import { js } from '../../../codegen/code.js';
import { MACHINE, TREE } from '../../../codegen/unit.js';
import { Kind } from '../../../tree/kind.js';
import { kindOf } from '../../xpath/axis.js';
import { emitValue } from '../../xpath/emit.js';
import { isNodeSet, typeOf } from '../../xpath/types.js';
import { childrenAmong } from '../attributes.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBody, emitText, enter, notLast } from '../emit.js';
import { type Reading, requiredExpression } from '../expressions.js';
import type { Instruction } from '../model.js';
import { emitUsedSets, readUsedSets } from './attribute-sets.js';
import { emitSelected } from './selection.js';

export function copy(element: StyleElement, reading: Reading): Instruction {
  const sets = readUsedSets(element, '', reading);
  const body = readBody(element, reading);
  return {
    textOnly: false,
    emit(context) {
      const { unit, out, node, stylesheet } = context;
      const kind = unit.variable(kindOf(node));
      unit.emit(js`if(${kind}>${Kind.Element})${unit.call('copyNode', MACHINE, out, node, element.node)};`);
      unit.block(js`else`, () => {
        unit.block(js`if(${kind}===${Kind.Element})`, () => {
          const bare = stylesheet.habits.sparseNamespaces;
          unit.emit(js`${bare ? unit.call('startBareCopy', TREE, out, node) : js`${out}.startCopy(${node})`};`);
          emitUsedSets(sets, context);
        });
        emitBody(body, notLast(context));
        unit.emit(js`if(${kind}===${Kind.Element})${out}.endElement();`);
      });
    },
  };
}

export function copyOf(element: StyleElement, reading: Reading): Instruction {
  const select = requiredExpression(element, 'select', reading);
  childrenAmong(element, [], reading.problems);
  return {
    textOnly: false,
    emit(outer) {
      const context = enter(element, outer);
      const { unit, out } = context;
      const type = typeOf(select, context);
      if (isNodeSet(type)) {
        emitSelected(select, context).each((node) =>
          unit.emit(js`${unit.call('copyNode', MACHINE, out, node, element.node)};`),
        );
        return;
      }
      const value = emitValue(select, context);
      if (type === 'any') unit.emit(js`${unit.call('copyValue', MACHINE, out, value.code, element.node)};`);
      else if (type === 'fragment') unit.emit(js`${value.code}.copyTo(${out});`);
      else emitText(value, context);
    },
  };
}
