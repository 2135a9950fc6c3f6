import { extensionNames } from '../../engine/presets.js';
import { EXSLT_FUNCTIONS } from '../../engine/run.js';
import { builtInExtensions, documentElements } from '../../engine/xslt1.js';

/** The expanded names of the native engine's extensions, sorted. */
export function listExtensions(): { functions: string[]; elements: string[] } {
  const ofFunctions = ['function', 'result'].map((local) => `{${EXSLT_FUNCTIONS}}${local}`);
  return {
    functions: [...new Set([...Object.keys(builtInExtensions()), ...extensionNames()])].sort(),
    elements: [...new Map(documentElements()).keys(), ...ofFunctions].sort(),
  };
}
