import type { FunctionDefinition } from '../core/machine/function-definition.js';
import * as crypto from './crypto.js'; // deferred
import * as dates from './dates/functions.js'; // deferred
import { dynamic } from './dynamic.js';
import { math } from './math.js';
import * as microsoft from './microsoft/functions.js'; // deferred
import type { ExtensionModule } from './module.js';
import * as regexp from './regular-expressions.js'; // deferred
import { sets } from './sets.js';
import { strings } from './strings.js';
import { draftFunctions, libxslt, saxon, xalan } from './vendors.js';

/** By namespace. A module is made when a stylesheet first asks for one of its functions. */
const MODULES = new Map<string, ExtensionModule | (() => ExtensionModule)>([
  ['http://exslt.org/crypto', () => crypto.crypto()],
  ['http://exslt.org/dates-and-times', () => dates.dates()],
  ['http://exslt.org/dynamic', dynamic],
  ['http://exslt.org/math', math],
  ['http://exslt.org/regular-expressions', () => regexp.regularExpressions()],
  ['http://exslt.org/sets', sets],
  ['http://exslt.org/strings', strings],
  ['http://icl.com/saxon', saxon],
  ['http://www.w3.org/2002/08/xquery-functions', draftFunctions],
  ['http://xml.apache.org/xalan', xalan],
  ['http://xml.apache.org/xslt', xalan],
  ['http://xmlsoft.org/XSLT/', libxslt],
  ['urn:schemas-microsoft-com:xslt', () => microsoft.microsoft()],
]);

/** The built-in extension function of this name, if there is one. */
export function findExtension(uri: string, local: string): FunctionDefinition | undefined {
  let module = MODULES.get(uri);
  if (typeof module === 'function') {
    module = module();
    MODULES.set(uri, module);
  }
  return module !== undefined && Object.hasOwn(module, local) ? module[local] : undefined;
}

/** The expanded names of all the functions that `findExtension` finds. */
export function extensionNames(): string[] {
  return [...MODULES].flatMap(([uri, module]) =>
    Object.keys(typeof module === 'function' ? module() : module).map((local) => `{${uri}}${local}`),
  );
}
