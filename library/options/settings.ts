import { resolve } from 'node:path';
import { DEFAULT_LIMITS, type Limits, type ParseSettings } from '../../engine/host.js';
import { type Habits, PRESETS, STANDARD_HABITS } from '../../engine/presets.js';
import type { OutputSettings } from '../../engine/run.js';
import type { Access } from '../files/access.js';
import { CatalogFiles } from '../files/catalog-files.js';
import { uploadUri } from '../files/uris.js';
import type { LoaderSettings } from '../loader/loader.js';
import type { Fetcher } from '../remote/remote-types.js';
import type { HostOptions } from './host-types.js';
import type { CacheOptions } from './types.js';

function defined<T extends object>(values: T): T {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as T;
}

/** Folders are fixed now, so that a later change of the working folder moves no boundary. */
function absolute<T>(folders: T): T {
  return Array.isArray(folders) ? (folders.map((folder) => resolve(folder)) as T) : folders;
}

function lazyFetcher(cache: CacheOptions | undefined, { fetch: options, signal }: HostOptions): Fetcher {
  let fetcher: Promise<Fetcher> | undefined;
  return async (request) => {
    fetcher ??= import('../cache/own-fetcher.js').then(({ ownFetcher }) => ownFetcher(cache, options));
    return (await fetcher)({ ...request, signal });
  };
}

/** Options that have been checked, with their defaults filled in. */
export class Settings implements LoaderSettings {
  readonly limits: Limits;
  readonly habits: Habits;
  readonly parse: ParseSettings;
  readonly access: Access;
  readonly searchPath: readonly string[];
  /** Undefined when nothing is cached. */
  readonly cache: CacheOptions | undefined;
  readonly uploads: ReadonlyMap<string, Uint8Array | string> | undefined;
  readonly fetcher: Fetcher;
  readonly onLoad: HostOptions['onLoad'];
  /** What overrides xsl:output. */
  readonly output: OutputSettings | undefined;
  readonly outputIsJson: boolean;
  /** They are read on first use, and shared with the settings that are derived from these. */
  private readonly opened: { catalogs?: CatalogFiles };

  constructor(
    readonly options: HostOptions,
    parent?: Settings,
  ) {
    const { limits, access = {}, cache = true, output, files, uploads = files && Object.entries(files) } = options;
    this.limits = limits === undefined ? DEFAULT_LIMITS : { ...DEFAULT_LIMITS, ...defined(limits) };
    this.habits = options.compat === undefined ? STANDARD_HABITS : PRESETS[options.compat];
    this.parse = { ...options.parse };
    this.access = { ...access, readFiles: absolute(access.readFiles), writeFiles: absolute(access.writeFiles) };
    this.searchPath = absolute(options.searchPath ?? []);
    this.cache = cache === false ? undefined : cache === true ? {} : cache;
    this.uploads = uploads && new Map([...uploads].map(([name, bytes]) => [uploadUri(name), bytes]));
    this.fetcher = options.fetcher ?? lazyFetcher(this.cache, options);
    this.onLoad = options.onLoad;
    this.outputIsJson = output?.method === 'json';
    this.output = output && defined({ ...output, method: output.method === 'json' ? undefined : output.method });
    this.opened = parent !== undefined && parent.options.catalogs === options.catalogs ? parent.opened : {};
  }

  catalogs(): CatalogFiles | undefined {
    const { catalogs } = this.options;
    if (catalogs === false) return undefined;
    this.opened.catalogs ??= new CatalogFiles(Array.isArray(catalogs) ? catalogs : [], this.limits);
    return this.opened.catalogs;
  }
}
