import type { FunctionDefinition } from '../runtime/function-definition.js';
import type { ExtensionModule } from './module.js';
import { sets } from './sets.js';

/** By namespace. A module is made when a stylesheet first asks for one of its functions. */
const MODULES = new Map<string, ExtensionModule | (() => ExtensionModule)>([['http://exslt.org/sets', sets]]);

/** The built-in extension function of this name, if there is one. */
export function findExtension(uri: string, local: string): FunctionDefinition | undefined {
  let module = MODULES.get(uri);
  if (typeof module === 'function') {
    module = module();
    MODULES.set(uri, module);
  }
  return module !== undefined && Object.hasOwn(module, local) ? module[local] : undefined;
}
