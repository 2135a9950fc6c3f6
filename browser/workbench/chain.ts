import type { Environment } from '../../engine/host.js';
import type { Habits } from '../../engine/presets.js';
import { type Job, type Program, Runner } from '../../engine/run.js';
import type { Trace, TracedProgram } from '../../engine/tracing/trace.js';
import { heldDocument } from '../../engine/xml/held-document.js';
import { type ResultDocument, ResultDocuments } from '../documents.js';
import { nameOf, sourceOf } from './inputs.js';
import type { NodeLocation, Outcome, TransformRequest } from './protocol.js';

const logOf = (program: Program) => (program as Partial<TracedProgram>).lastRun;

/** The parts are those of the last step, and the counts are those of all. Spans go on sharing their locations. */
function traceOf(steps: readonly Program[], result: ResultDocument, request: TransformRequest): Trace | undefined {
  const last = logOf(steps[steps.length - 1])?.trace(result.text, result.method as 'xml');
  if (last === undefined) return undefined;
  const counts = new Map<string, Trace['counts'][number]>();
  // Steps may share a module.
  for (const each of steps.flatMap((program) => logOf(program)?.counts ?? [])) {
    const key = `${each.kind} ${each.element.element} ${each.element.uri}`;
    counts.set(key, { ...each, count: each.count + (counts.get(key)?.count ?? 0) });
  }
  const trace = { ...last, counts: [...counts.values()] };
  const origins = (trace.spans ?? []).map(({ origin }) => origin);
  const rename = (locations: (NodeLocation | undefined)[], name: (uri: string) => string): void => {
    for (const location of new Set(locations)) if (location) Object.assign(location, { uri: name(location.uri) });
  };
  const instructions = [...origins, ...trace.callers].map(({ instruction }) => instruction);
  rename(
    [...instructions, ...origins.map(({ copier }) => copier), ...trace.counts.map(({ element }) => element)],
    nameOf,
  );
  // What a later step reads has the address of the source, and is no part of that file.
  const isPassedOn = (uri: string): boolean => steps.length > 1 && nameOf(uri) === request.source.name;
  rename(
    origins.map(({ node }) => node),
    (uri) => (isPassedOn(uri) ? `the result of step ${steps.length - 1}` : nameOf(uri)),
  );
  return trace;
}

/** Each step transforms the result tree of the one before. All of them get the parameters. */
export function runChain(
  steps: readonly Program[],
  request: TransformRequest,
  environment: Environment<Habits>,
): Pick<Outcome, 'documents' | 'trace'> {
  const results = new ResultDocuments();
  let source = sourceOf(request);
  const run = (program: Program, destination: Job['destination']) =>
    new Runner(program).run({
      source,
      parameters: new Map(Object.entries(request.parameters)),
      environment,
      destination,
      openSecondary: (href, how) => results.open(href, how),
    });
  for (const program of steps.slice(0, -1))
    run(program, { receive: (tree, root) => (source = heldDocument(tree, root, source.uri)) });
  const documents = results.finish(run(steps[steps.length - 1], { sink: results.sink }));
  return { documents, trace: traceOf(steps, documents[0], request) };
}
