import { xmlSource } from '../../engine/documents.js';
import type { Environment, Message, Resource } from '../../engine/host.js';
import type { Habits } from '../../engine/presets.js';
import type { Program } from '../../engine/run.js';
import { TracingProgram } from '../../engine/tracing/tracer.js';
import { checkStylesheet, GeneratedProgram, readStylesheet } from '../../engine/xslt1.js';
import { type LaterVersion, laterVersionOf, watchingVersions } from '../version.js';
import type { TransformRequest } from './protocol.js';
import type * as later from './xslt3.js';

/** A program, or the errors that keep a stylesheet from being one. */
export type Compiled = Program | unknown[];

/** Gives all that is built on XSLT 3.0. In the worker that lacks it, it throws `LACKS_XSLT3`. */
export type Xslt3 = () => typeof later;
export const LACKS_XSLT3: unique symbol = Symbol('lacks XSLT 3.0');

/** As in the command and the service. */
const OPTIONS = { lenient: true };

function compileXslt1(main: Resource, traces: boolean, environment: Environment<Habits>, quiet: Environment<Habits>) {
  const source = xmlSource(main, 'stylesheet');
  try {
    return traces
      ? TracingProgram.read(source, environment, OPTIONS)
      : new GeneratedProgram(readStylesheet(source, environment, OPTIONS));
  } catch (error) {
    const all = checkStylesheet(source, quiet, {});
    return all.length > 0 ? all : [error];
  }
}

/** Any module of a later version chooses XSLT 3.0. The processors that `compat` imitates know only 1.0. */
export function compile(
  main: Resource,
  request: TransformRequest,
  environment: Environment<Habits>,
  xslt3: Xslt3,
): Compiled {
  const found: LaterVersion[] = [laterVersionOf(main, environment) ?? []].flat();
  const needsXslt3 = (): boolean => found.length > 0 && request.compat === undefined;
  if (needsXslt3()) return xslt3().compile(main, request, environment);
  // What the first compiler says of a stylesheet counts only if it turns out to be the one to run it.
  const held: Message[] = [];
  const watched = watchingVersions(environment, (module) => found.push(module));
  const holding = { ...watched, report: (message: Message): void => void held.push(message) };
  const compiled = compileXslt1(main, request.traces, holding, { ...environment, report() {} });
  if (needsXslt3()) return xslt3().compile(main, request, environment);
  for (const { version, place } of found)
    environment.report({ kind: 'warning', text: `this XSLT ${version} module runs as 1.0`, ...place });
  for (const message of held) environment.report(message);
  holding.report = environment.report;
  return compiled;
}
