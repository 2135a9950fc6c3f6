import type { FastifyPluginAsync } from 'fastify';
import type { Limits } from '../engine/host.js';
import type { ProcessorOptions } from '../library/options/types.js';
import { mount } from './plugin.js';
import { settingsFromOptions } from './settings/settings.js';

/** A number of bytes or milliseconds, or text with a unit, such as `64MB` or `30s`. */
type Amount = number | string;

/** The flags of `xsltkit serve`, but for those about listening and logging. The environment is not read. */
export interface ServiceOptions {
  stylesheets?: string;
  allowRemote?: string | readonly string[];
  /** The table itself, or the path of a JSON file that holds it. */
  origins?: string | NonNullable<ProcessorOptions['fetch']>['origins'];
  clientEngines?: boolean;
  cacheTtl?: Amount;
  cacheSize?: Amount;
  maxStale?: Amount;
  sharedCacheSize?: Amount;
  stylesheetTtl?: Amount;
  cacheDir?: string;
  /** True for all the stylesheets of the folder, or their names. */
  preload?: boolean | string | readonly string[];
  timeout?: Amount;
  fetchTimeout?: Amount;
  workers?: number;
  workerMemory?: Amount;
  redis?: string;
  jobTtl?: Amount;
  token?: string;
  maxBody?: Amount;
  maxQueue?: number;
  maxQueueSize?: Amount;
  maxWait?: Amount;
  clientTimeout?: Amount;
  maxFiles?: number;
  maxJobs?: number;
  /** Such as `100/1m`. */
  rateLimit?: string;
  csp?: string;
  limits?: Partial<Record<Exclude<keyof Limits, 'time'>, Amount>>;
}

/** The service as a fastify plugin. The hooks of the application that registers it apply to its routes. */
const xsltkit: FastifyPluginAsync<ServiceOptions> = async (app, options) => mount(app, settingsFromOptions(options));

export default xsltkit;
