import { builtInExtensions } from '../../engine/compiler/xpath/functions/extension.js';
import { documentElements } from '../../engine/compiler/xslt/instructions/document.js';
import { EXSLT_FUNCTIONS } from '../../engine/core/machine/extension-names.js';
import { extensionNames } from '../../engine/extensions/index.js';

/** The expanded names of the native engine's extensions, sorted. */
export function listExtensions(): { functions: string[]; elements: string[] } {
  const ofFunctions = ['function', 'result'].map((local) => `{${EXSLT_FUNCTIONS}}${local}`);
  return {
    functions: [...new Set([...Object.keys(builtInExtensions()), ...extensionNames()])].sort(),
    elements: [...new Map(documentElements()).keys(), ...ofFunctions].sort(),
  };
}
