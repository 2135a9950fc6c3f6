import { type Code, js } from '../../../codegen/code.js';
import type { UnitKey } from '../../../runtime/program.js';
import { Unit } from '../../unit.js';
import type { Stylesheet } from '../stylesheet.js';
import { attributeSetUnit } from './attribute-set.js';
import { expressionUnit, globalUnit } from './global.js';
import { keyUnit } from './key.js';
import { builtInUnit, modeUnit, rulesUnit } from './mode.js';
import { startUnit } from './start.js';
import { functionUnit, templateUnit } from './template.js';

/** The source of a unit's factory. */
export function generateUnit(stylesheet: Stylesheet, key: UnitKey): Code {
  switch (key[0]) {
    case 'ahead': {
      const view = stylesheet.habits.viewAhead?.(stylesheet, key[1]);
      return view === undefined ? new Unit().finish(js`function(){}`) : generateUnit(view, key[1]);
    }
    case 'start':
      return startUnit(stylesheet, key[1], key[2]);
    case 'template':
      return templateUnit(stylesheet, stylesheet.templates[key[2]], key[1]);
    case 'function':
      return functionUnit(stylesheet, key[2], key[1]);
    case 'mode':
      return modeUnit(stylesheet, key[2], key[1]);
    case 'rules':
      return rulesUnit(stylesheet, key[2], key[3], key[4], key[1]);
    case 'built-in':
      return builtInUnit(stylesheet, key[2], key[1]);
    case 'global':
      return globalUnit(stylesheet, key[1]);
    case 'key':
      return keyUnit(stylesheet, key[1]);
    case 'attribute-set':
      return attributeSetUnit(stylesheet, key[1]);
    case 'expression':
      return expressionUnit(stylesheet, key[1], key[2]);
  }
}
