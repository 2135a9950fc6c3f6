/** From flags to the engine's options. */

import type { HostOptions } from '../../library/options/host-types.js';
import type { SharedFlags } from '../flags/groups.js';
import { tellMessage } from '../report/errors.js';
import { printable, shownUri } from '../report/places.js';
import { tell } from '../report/streams.js';
import { cacheDirectory } from './cache-directory.js';
import { loadFunctions } from './functions.js';
import { limitsOf } from './limits.js';
import { isUrl } from './operands.js';

/** The options that decide what a result is. They are plain data, and can go to a job worker. */
export function resultOptions(
  flags: SharedFlags,
): Pick<
  HostOptions,
  | 'engine'
  | 'xsltVersion'
  | 'compat'
  | 'lenient'
  | 'failOnWarning'
  | 'initialTemplate'
  | 'initialMode'
  | 'parse'
  | 'output'
  | 'json'
> {
  const { method, indent, 'output-encoding': encoding } = flags;
  return {
    engine: flags.engine,
    xsltVersion: flags['xslt-version'],
    compat: flags.compat,
    lenient: flags.strict ? false : undefined,
    failOnWarning: flags['fail-on-warning'],
    initialTemplate: flags['initial-template'],
    initialMode: flags['initial-mode'],
    parse: {
      xinclude: flags.xinclude,
      xincludeStylesheets: flags.xincludestyle,
      skipExternalDtd: flags.novalid,
      skipDefaultAttributes: flags.nodtdattr,
    },
    output: (method ?? indent ?? encoding) === undefined ? undefined : { method, indent, encoding },
    json: {
      root: flags.root,
      arrays: flags.array,
      preset: flags.preset,
      attributePrefix: flags['attribute-prefix'],
      attributesKey: flags['attributes-key'],
      textKey: flags['text-key'],
      cdataKey: flags['cdata-key'],
    },
  };
}

const located = (name: string): { url: string } | { file: string } => (isUrl(name) ? { url: name } : { file: name });

const traceLoad: HostOptions['onLoad'] = ({ uri, publicId = '(null)', failed }) => {
  if (!failed) tell(printable(`Loaded URL="${shownUri(uri)}" ID="${publicId}"`));
};

export async function hostOptions(flags: SharedFlags): Promise<HostOptions> {
  return {
    ...resultOptions(flags),
    lenient: !flags.strict,
    limits: limitsOf(flags),
    access: {
      network: !flags.nonet,
      writeFiles: flags.nowrite ? false : flags.writesubtree,
      createDirectories: !flags.nomkdir && !flags.nowrite,
    },
    cache: flags['no-cache']
      ? false
      : { ttl: flags['cache-ttl'], maxStale: flags['max-stale'], directory: cacheDirectory(flags) },
    fetch: { timeout: flags['fetch-timeout'], origins: flags.origins },
    packages: flags.package?.map(located),
    schema: flags.schema?.map(located),
    phase: flags.phase,
    maxFindings: flags['max-findings'],
    catalogs: flags.catalog,
    searchPath: flags.path,
    sourceEncoding: flags.encoding,
    functions: flags.functions && (await loadFunctions(flags.functions)),
    laterSteps: flags.then?.map((name) => (/^https?:\/\//i.test(name) ? { url: name } : { file: name })),
    profile: flags.profile,
    profilesLines: flags['by-line'],
    onMessage: tellMessage,
    onLoad: flags['load-trace'] ? traceLoad : undefined,
  };
}
