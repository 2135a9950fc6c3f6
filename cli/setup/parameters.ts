/** The parameters of a command line, as a stylesheet knows them. */

import type { Stylesheet } from '../../library/options/host-types.js';
import type { Source } from '../../library/options/types.js';
import type { Host } from '../../library/run/host.js';
import { undeclaredParameters } from '../../library/run/undeclared-parameters.js';
import { errorOfWarning } from '../../library/sources/call.js';
import type { GivenParameter, SharedFlags } from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { tellMessage } from '../report/errors.js';

export type Parameters = ReadonlyMap<string, GivenParameter[1]>;

/** A prefix means what it does on the stylesheet's outermost element. */
async function expandedName(name: string, host: Host, { uri }: Stylesheet): Promise<string> {
  if (name.startsWith('{') || !name.includes(':')) return name.replace(/^\{\}/, '');
  const [prefix, local] = name.split(':');
  const source: Source = uri.startsWith('file:') ? { file: uri, format: 'xml' } : { url: uri, format: 'xml' };
  const quiet = host.with({ onMessage() {}, onLoad() {}, failOnWarning: false, sourceEncoding: undefined });
  const namespace = await quiet.query(source, `string(/*/namespace::${prefix})`).catch(() => '');
  if (namespace !== '') return `{${namespace}}${local}`;
  throw usageError(`the stylesheet does not declare the prefix of the parameter ${name}`, `write {URI}${local}`);
}

/** Those whose names mean the same in every stylesheet. Static parameters are needed before one is compiled. */
export function earlyParameters(given: readonly GivenParameter[] = []): Parameters {
  const early = given.filter(([name]) => name.startsWith('{') || !name.includes(':'));
  return new Map(early.map(([name, value]) => [name.replace(/^\{\}/, ''), value]));
}

/** By expanded name. The last value of a name wins. */
export async function parametersFor(
  given: readonly GivenParameter[] | undefined,
  host: Host,
  stylesheet: Stylesheet,
): Promise<Parameters> {
  const parameters = new Map<string, GivenParameter[1]>();
  for (const [name, value] of given ?? []) parameters.set(await expandedName(name, host, stylesheet), value);
  return parameters;
}

/** Builds pass the same parameters to many stylesheets, so only a name that is close to a declared one is noted. */
export function warnOfMisspeltParameters(
  parameters: Parameters,
  { compiled, uri }: Stylesheet,
  flags: SharedFlags,
): void {
  for (const warning of undeclaredParameters(parameters, compiled.parameters)) {
    if (warning.cause?.hint === undefined) continue;
    if (flags['fail-on-warning']) throw errorOfWarning({ ...warning, uri }, 'stylesheet');
    tellMessage({ ...warning, uri });
  }
}
