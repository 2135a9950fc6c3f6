/** The default command without --out-dir: one source after the other, to standard output or one file. */

import { isMissingSource } from '../../engine/run.js';
import { XsltError } from '../../library/base/errors.js';
import { withBuiltinHint } from '../../library/files/builtin.js';
import type { HostOptions, RunOutcome, Stylesheet } from '../../library/options/host-types.js';
import type { Source } from '../../library/options/types.js';
import { Host } from '../../library/run/host.js';
import { usageError } from '../flags/scan.js';
import type { TransformFlags } from '../flags/transform.js';
import { forEachOperand } from '../report/errors.js';
import { missingArgument } from '../report/exit-codes.js';
import { tellProfile, tellTime, tellTimings } from '../report/measures.js';
import { destinationOf, protectStylesheet } from '../setup/destination.js';
import { expandPatterns, pipedOperands, STANDARD_INPUT, sourceOf, stylesheetOf } from '../setup/operands.js';
import { earlyParameters, type Parameters, parametersFor, warnOfMisspeltParameters } from '../setup/parameters.js';
import { forShortRun } from '../setup/short-run.js';
import { explainSwap } from './swapped.js';

export interface Request {
  readonly flags: TransformFlags;
  readonly operands: readonly string[];
  readonly options: HostOptions;
  /** Told of the files and folders that the work depends on, and of the files that it wrote. */
  readonly observer?: { read(paths: readonly string[]): void; wrote(paths: readonly string[]): void };
}

/** Resolves to the exit code. */
export type Perform = (request: Request) => Promise<number>;

export function noSource(stylesheet: string): XsltError {
  return missingArgument(
    `no source was given for ${stylesheet}`,
    'name a file or URL after it, or - for standard input',
  );
}

async function prepare(host: Host, stylesheet: Stylesheet, { flags, observer }: Request): Promise<Parameters> {
  observer?.read(stylesheet.files);
  if (flags.timing) tellTime('Parsing stylesheet', stylesheet.milliseconds);
  const parameters = await parametersFor(flags.param, host, stylesheet);
  warnOfMisspeltParameters(parameters, stylesheet, flags);
  return parameters;
}

function conclude(name: string, outcome: Partial<RunOutcome> & SharedOutcome, { flags, observer }: Request): void {
  observer?.read(outcome.files);
  observer?.wrote([flags.output, ...(outcome.secondary ?? []).map(({ path }) => path)].flatMap((path) => path ?? []));
  if (flags.timing) tellTimings(name, outcome.timings);
  if (outcome.profile !== undefined) tellProfile(outcome.profile);
}

type SharedOutcome = Pick<RunOutcome, 'files' | 'timings'>;

async function isStylesheet(source: Source, host: Host): Promise<boolean> {
  const test = "namespace-uri(/*) = 'http://www.w3.org/1999/XSL/Transform'";
  return (
    (await host
      .with({ onMessage() {}, failOnWarning: false })
      .query(source, test)
      .catch(() => false)) === true
  );
}

/** For a stylesheet that needs a source and was given none. */
async function pipedSources(stylesheet: string, { flags }: Request): Promise<string[]> {
  const names = flags.watch || stylesheet === STANDARD_INPUT ? [] : await pipedOperands(flags);
  if (names.length === 0) throw noSource(stylesheet);
  return names;
}

/** The one operand is a document that names its stylesheet, or a stylesheet that starts with a template. */
async function transformAlone(name: string, host: Host, request: Request): Promise<number> {
  const { flags } = request;
  const isNamedSo = /\.xslt?$/i.test(name);
  // Flags that say how to read a source are then meant for one that is piped.
  const isSurelyStylesheet = isNamedSo && ((flags.from ?? 'xml') !== 'xml' || flags.encoding !== undefined);
  const given = isSurelyStylesheet ? stylesheetOf(name, flags) : sourceOf(name, flags);
  const named = isSurelyStylesheet
    ? undefined
    : await host.compileFor(given).catch(async (error) => {
        if (!(error instanceof XsltError && error.code === 'NO_STYLESHEET')) throw withBuiltinHint(error, name);
        if (isNamedSo || flags['initial-template'] !== undefined || (await isStylesheet(given, host))) return undefined;
        throw error;
      });
  const source = named && given;
  const stylesheet = named ?? (await host.compile(given, earlyParameters(flags.param)));
  protectStylesheet(flags, stylesheet, named && name);
  const parameters = await prepare(host, stylesheet, request);
  const options = { ...destinationOf(flags), parameters };
  const outcome = await host.run(stylesheet, source, options).catch(async (error) => {
    if (!isMissingSource(error)) throw error;
    const [piped] = await pipedSources(name, request);
    return host.run(stylesheet, sourceOf(piped, flags), options);
  });
  conclude(name, outcome, request);
  return 0;
}

export const transformEach: Perform = async (request) => {
  const { flags, operands } = request;
  const host = new Host(flags.watch ? request.options : forShortRun(request.options));
  const [first, ...rest] = operands;
  const needsSource = first.startsWith('builtin:') || flags.split !== undefined;
  if (rest.length === 0 && !needsSource) return transformAlone(first, host, request);
  const names = rest.length === 0 ? await pipedSources(first, request) : await expandPatterns(rest);
  const destination = destinationOf(flags);
  if (destination.file !== undefined && names.length > 1) {
    throw usageError(`${names.length} sources would all be written to ${flags.output}`, 'use --out-dir DIR');
  }
  const stylesheet = await host
    .compile(stylesheetOf(first, flags), earlyParameters(flags.param))
    .catch((error) => explainSwap(error, operands));
  protectStylesheet(flags, stylesheet, names[0]);
  const parameters = await prepare(host, stylesheet, request);
  const parts =
    names.length > 1 || flags.split !== undefined
      ? await (await import('./one-table.js')).partsOf(host, stylesheet, names, flags, parameters)
      : { parameters, laterParameters: parameters };
  const options = { ...destination, ...parts };
  return forEachOperand(names, async (name) => {
    if (flags.split !== undefined) request.observer?.read([name]);
    const outcome = await (flags.split === undefined
      ? host.run(stylesheet, sourceOf(name, flags), options)
      : (await import('./split.js')).splitAlone(host, stylesheet, name, options, flags));
    if (outcome.byteCount > 0) options.parameters = parts.laterParameters;
    conclude(name, outcome, request);
    return 'exitCode' in outcome ? outcome.exitCode : 0;
  });
};
