import type { Code } from '../../../codegen/code.js';
import { emitUsedSets } from '../instructions/attribute-sets.js';
import type { AttributeSet } from '../model.js';
import type { Stylesheet } from '../stylesheet.js';
import { FOCUS, openUnit, plainUnit } from './frame.js';

/** Takes `FOCUS` (XSLT 1.0, section 7.1.4). */
export function attributeSetUnit(stylesheet: Stylesheet, name: string): Code {
  const { parts } = stylesheet.attributeSets.get(name) as AttributeSet;
  const context = openUnit(stylesheet, parts[0].element, false);
  const ordered = stylesheet.habits.attributesOfSet?.(name, stylesheet);
  const flattened = ordered === undefined ? parts : [{ uses: [], attributes: ordered }];
  return plainUnit(context, FOCUS, () => {
    for (const { uses, attributes } of flattened) {
      emitUsedSets(uses, context);
      for (const { instruction } of attributes) instruction.emit(context);
    }
  });
}
