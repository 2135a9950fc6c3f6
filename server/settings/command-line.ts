import type { Options } from 'yargs';
import { LIMITS } from '../../engine/host.js';
import {
  FLAGS,
  type Flag,
  flagOf,
  isSelected,
  LIMIT_NAMES,
  type Scope,
  SERVICE_LIMITS,
  type Selection,
} from './flags.js';

const DERIVED_DEFAULTS: Record<string, string | undefined> = {
  inputBytes: '64MB, or --max-body if that is more',
  fetchedBytes: 'twice --max-input',
};

import { namesOrAll, toggle } from './readers.js';
import { showBytes } from './units.js';

export const SERVE_SCOPES: readonly Scope[] = ['listen', 'process', 'work', 'routes'];
export const WORKER_SCOPES: readonly Scope[] = ['process', 'work', 'jobs'];

/** What most people need. The help has these first. */
const MAIN_OPTIONS = ['host', 'port', 'stylesheets', 'render', 'allowRemote', 'token', 'timeout', 'redis', 'logLevel'];

/** For yargs. Defaults are only described, so that a flag that was not given leaves room for its variable. */
export function commandOptions(scopes: Selection): Record<string, Options> {
  const options: Record<string, Options> = {};
  for (const option of new Set([...MAIN_OPTIONS, ...Object.keys(FLAGS)])) {
    const flag: Flag = FLAGS[option as keyof typeof FLAGS];
    if (!isSelected(scopes, option, flag)) continue;
    const { read, describe, fallback } = flag;
    // Without a type, a flag may stand alone or take any word. As a boolean, yargs would read `yes` as false.
    const kind: Options = read === toggle || read === namesOrAll ? {} : { type: 'string', requiresArg: true };
    const group = MAIN_OPTIONS.includes(option) ? 'Main flags:' : 'Further flags:';
    options[flagOf(option)] = {
      ...kind,
      group,
      describe,
      defaultDescription: option === 'csp' ? 'a sandbox' : fallback,
    };
  }
  for (const name of LIMIT_NAMES) {
    const { flag, what, unit, default: usual } = LIMITS[name];
    const value = SERVICE_LIMITS[name] ?? usual;
    const shown = unit === 'bytes' ? showBytes(value) : `${value}`;
    options[flag] = {
      type: 'string',
      requiresArg: true,
      group: 'Limits:',
      describe: `The ${what.replace(/,$/, '')}`,
      defaultDescription: DERIVED_DEFAULTS[name] ?? shown,
    };
  }
  return options;
}
