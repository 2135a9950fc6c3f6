import { availableParallelism } from 'node:os';
import { LIMITS, type LimitName, type Limits } from '../../engine/host.js';
import * as read from './readers.js';
import { rules } from './rules.js';

/** `work` settings are shared by the service and the job workers; `listen` ones are not for the plugin. */
export type Scope = 'work' | 'routes' | 'listen' | 'process' | 'jobs' | 'proxy';

export interface Flag<T = unknown> {
  readonly read: read.Reader<T>;
  readonly scope: Scope;
  readonly describe: string;
  readonly fallback?: string;
}

function optional<T>(reader: read.Reader<T>, scope: Scope, describe: string): Flag<T | undefined> {
  return { read: reader, scope, describe };
}

function preset<T>(reader: read.Reader<T>, scope: Scope, fallback: string, describe: string): Flag<T> {
  return { read: reader, scope, describe, fallback };
}

const RESULT_POLICY =
  "sandbox allow-popups allow-popups-to-escape-sandbox; default-src 'none'; img-src * data:; media-src *; " +
  "font-src * data:; style-src * 'unsafe-inline'";

const logLevel = read.choice('debug', 'info', 'warn', 'error', 'silent');

/** By the plugin's option name. The flag is its kebab-case form, and the variable is XSLTKIT_ and that in capitals. */
export const FLAGS = {
  host: preset(read.line, 'listen', '127.0.0.1', 'The address to listen on'),
  port: preset(read.port, 'listen', '8080', 'The port; 0 picks a free one'),
  trustProxy: optional(read.line, 'listen', 'Addresses or ranges of proxies whose X-Forwarded-For is believed'),
  logLevel: preset(logLevel, 'process', 'info', 'debug, info, warn, error or silent'),
  stylesheets: optional(read.folder, 'work', 'The folder of named stylesheets'),
  allowRemote: optional(read.prefixes, 'work', 'A URL prefix that may be fetched, or * for public ones; repeatable'),
  origins: optional(read.origins, 'work', 'A JSON file of headers and passwords, by origin'),
  clientEngines: preset(read.toggle, 'work', 'false', "Let clients' stylesheets run on every engine"),
  cacheTtl: preset(read.lifetime, 'work', '30m', 'How long a remote document is used without asking its server'),
  maxStale: optional(read.lifetime, 'work', 'How long after --cache-ttl a copy is still used if its server is down'),
  cacheSize: preset(read.size, 'work', '128MB', 'The memory for remote documents'),
  stylesheetTtl: preset(read.lifetime, 'work', '1h', "How long a client's compiled stylesheet is kept"),
  cacheDir: optional(read.ownFolder, 'work', 'A folder that keeps compiled named stylesheets between starts'),
  preload: optional(
    read.namesOrAll,
    'work',
    'Compile the named stylesheets at start: all, or those listed with commas',
  ),
  timeout: preset(read.duration, 'work', '30s', 'The time for one transformation'),
  fetchTimeout: optional(read.duration, 'work', 'The time for one fetch (default: half of --timeout)'),
  workers: preset(read.threads, 'work', `${Math.max(2, availableParallelism())}`, 'The number of threads'),
  workerMemory: preset(read.memory, 'work', '1GB', 'The JavaScript heap of each thread'),
  redis: optional(read.redisUrl, 'work', 'The URL of a Redis for the shared cache and the jobs'),
  sharedCacheSize: preset(read.size, 'work', '256MB', 'The room in Redis for remote documents'),
  jobTtl: preset(read.retention, 'work', '1h', "How long a job's result is kept"),
  jobLease: preset(read.duration, 'jobs', '30s', 'How long a worker may be silent before its jobs go to another'),
  token: optional(read.line, 'routes', 'The token that every route but /health requires'),
  maxBody: preset(read.size, 'routes', '64MB', "The size of a request's body, after decompression"),
  maxQueue: preset(read.count, 'routes', '1000', 'How many requests may wait for a thread'),
  maxQueueSize: preset(read.size, 'routes', '512MB', 'The size of all the requests in progress, with their replies'),
  maxWait: preset(read.duration, 'routes', '1m', 'How long a request may wait for a thread'),
  clientTimeout: preset(
    read.duration,
    'routes',
    '20s',
    'How long a client may stall in sending a body or reading a reply',
  ),
  maxFiles: preset(read.positive, 'routes', '1000', 'How many parts a multipart request may have'),
  maxJobs: preset(read.positive, 'routes', '10000', 'How many jobs may wait for a worker'),
  rateLimit: optional(read.rate, 'routes', 'Requests for each client address, such as 100/1m'),
  csp: preset(read.line, 'routes', RESULT_POLICY, 'The Content-Security-Policy of results, or "off"'),
  render: optional(rules, 'proxy', 'PATTERN=STYLESHEET: a stylesheet for XML that names none; repeatable'),
  siteTimeout: optional(read.duration, 'proxy', 'How long the site may take to answer (default: twice --timeout)'),
  preserveHost: preset(read.toggle, 'proxy', 'false', "Send the origin the visitor's Host, and not its own"),
};

/** The settings that a command or a plugin takes: whole scopes, and single settings. */
export type Selection = readonly (Scope | keyof typeof FLAGS)[];

export const isSelected = (selection: Selection, option: string, { scope }: Flag): boolean =>
  selection.some((each) => each === scope || each === option);

export const MIDDLEWARE_SCOPES: Selection = [
  'render',
  'allowRemote',
  'origins',
  'cacheTtl',
  'cacheSize',
  'maxStale',
  'stylesheetTtl',
  'timeout',
  'fetchTimeout',
  'workers',
  'workerMemory',
  'redis',
  'sharedCacheSize',
  'maxQueue',
  'maxQueueSize',
  'maxWait',
  'clientTimeout',
];
export const PROXY_SCOPES: Selection = [...MIDDLEWARE_SCOPES, 'listen', 'process', 'proxy', 'maxBody', 'rateLimit'];

/** A thread shares the process with the others, so these are lower than a command's. `inputBytes` follows --max-body. */
export const SERVICE_LIMITS: Partial<Limits> = {
  nodes: 10_000_000,
  items: 2_000_000,
  stringLength: 64 * 2 ** 20,
  outputBytes: 256 * 2 ** 20,
};

export const LIMIT_NAMES = (Object.keys(LIMITS) as LimitName[]).filter((name) => name !== 'time');

export function limitReader(name: LimitName): read.Reader<number> {
  return LIMITS[name].unit === 'bytes' ? read.size : read.positive;
}

export const flagOf = (option: string): string => option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
export const variableOf = (flag: string): string => `XSLTKIT_${flag.toUpperCase().replaceAll('-', '_')}`;
