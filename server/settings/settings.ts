import { DEFAULT_LIMITS, LIMITS, type Limits } from '../../engine/host.js';
import { XsltError } from '../../library/base/errors.js';
import {
  FLAGS,
  type Flag,
  flagOf,
  isSelected,
  LIMIT_NAMES,
  limitReader,
  SERVICE_LIMITS,
  type Selection,
  variableOf,
} from './flags.js';
import type { Reader } from './readers.js';

type Values = { readonly [Name in keyof typeof FLAGS]: ReturnType<(typeof FLAGS)[Name]['read']> };

/** Checked, complete, and plain data. */
export interface Settings extends Values {
  readonly limits: Limits;
  /** Those that were not left to their defaults. */
  readonly given: readonly (keyof Values)[];
}

/** Finds what was given for a setting, and says what a message should call it. */
type Lookup = (option: string, flag: string) => { value: unknown; shown: string };

function checked<T>(reader: Reader<T>, { value, shown }: ReturnType<Lookup>): T | undefined {
  try {
    return value === undefined ? undefined : reader(value);
  } catch (cause) {
    throw new XsltError('INVALID_ARGUMENT', `${shown}: ${(cause as Error).message}`, { cause });
  }
}

function resolveSettings(scopes: Selection, lookup: Lookup): Settings {
  const given: (keyof Values)[] = [];
  const entries = Object.entries<Flag>(FLAGS).map(([option, flag]) => {
    const { read, fallback } = flag;
    const value = isSelected(scopes, option, flag) ? checked(read, lookup(option, flagOf(option))) : undefined;
    if (value !== undefined) given.push(option as keyof Values);
    return [option, value ?? (fallback === undefined ? undefined : read(fallback))];
  });
  const values = Object.fromEntries(entries) as Values;
  const inputBytes = Math.max(values.maxBody, FLAGS.maxBody.read(FLAGS.maxBody.fallback));
  const limits = { ...DEFAULT_LIMITS, ...SERVICE_LIMITS, inputBytes, time: values.timeout };
  for (const name of LIMIT_NAMES) {
    if (name === 'fetchedBytes') limits[name] = 2 * limits.inputBytes;
    limits[name] = checked(limitReader(name), lookup(`limits.${name}`, LIMITS[name].flag)) ?? limits[name];
  }
  return { ...values, limits, given };
}

export const siteTimeoutOf = ({ siteTimeout, timeout }: Settings): number => siteTimeout ?? 2 * timeout;

const REPEATABLE = ['allowRemote', 'preload', 'render'];
/** What Kubernetes, and Docker's links, put in NAME_PORT for a service of that name. It is not meant for us. */
const SERVICE_LINK = /^(tcp|udp|sctp):\/\//;

/** A flag wins over its variable, and the last of a repeated flag wins. An empty variable is not set. */
export function settingsFromFlags(
  scopes: Selection,
  flags: Record<string, unknown>,
  environment: Record<string, string | undefined>,
): Settings {
  return resolveSettings(scopes, (option, flag) => {
    const given = flags[flag];
    if (given !== undefined) {
      return { value: Array.isArray(given) && !REPEATABLE.includes(option) ? given.at(-1) : given, shown: `--${flag}` };
    }
    const value = environment[variableOf(flag)];
    if (option === 'port' && SERVICE_LINK.test(value ?? '')) return { value: undefined, shown: variableOf(flag) };
    // An empty token is a secret that failed to arrive, and must not leave the service open.
    return { value: value === '' && option !== 'token' ? undefined : value, shown: variableOf(flag) };
  });
}

/** Options that fastify itself reads from a plugin's. */
const FASTIFY_OPTIONS = ['prefix', 'logLevel', 'logSerializers'];

/** An unknown option is refused, since a misspelt restriction would allow everything. */
export function settingsFromOptions(
  { limits = {}, ...options }: { limits?: object },
  scopes: Selection = ['work', 'routes'],
): Settings {
  const ofLimits = Object.entries(limits).map(([name, value]) => [`limits.${name}`, value] as const);
  const unread = new Map<string, unknown>([...Object.entries(options), ...ofLimits]);
  const settings = resolveSettings(scopes, (option) => {
    const value = unread.get(option);
    unread.delete(option);
    return { value, shown: `options.${option}` };
  });
  const unknown = [...unread.keys()].find((option) => !FASTIFY_OPTIONS.includes(option));
  if (unknown !== undefined) throw new XsltError('INVALID_ARGUMENT', `options.${unknown} is not an option of xsltkit`);
  return settings;
}
