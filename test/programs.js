import { isInstalled } from '../scripts/service/processes.js';

/** For `skipIf`: says which program is missing. */
export function lacks(program, isThere = isInstalled(program)) {
  if (!isThere) console.warn(`${program} is not installed: the tests that need it are skipped.`);
  return !isThere;
}
