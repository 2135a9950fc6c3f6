import { now } from '#platform';
import { Runner } from '../../engine/run.js';
import type { Trace, TracedProgram } from '../../engine/tracing/trace.js';
import { ResultDocuments } from '../documents.js';
import { compile, LACKS_XSLT3, type Xslt3 } from './compilers.js';
import { environmentOf, nameOf, noteOfError, noteOfMessage, resourceOf, sourceOf } from './inputs.js';
import type { Note, Outcome, TransformRequest } from './protocol.js';

const MOST_NOTES = 500;

/** Spans share their locations, and go on doing so. */
function withFileNames(trace: Trace): Trace {
  const origins = (trace.spans ?? []).flatMap(({ origin }) => [origin.instruction, origin.node, origin.copier]);
  const callers = trace.callers.map(({ instruction }) => instruction);
  for (const location of new Set([...origins, ...callers, ...trace.counts.map(({ element }) => element)])) {
    if (location !== undefined) Object.assign(location, { uri: nameOf(location.uri) });
  }
  return trace;
}

export function transform(request: TransformRequest, xslt3: Xslt3, onNote?: (note: Note) => void): Outcome {
  const started = now();
  const notes: Note[] = [];
  let unshown = 0;
  const environment = environmentOf(request, (message) => {
    if (notes.length >= MOST_NOTES) return void unshown++;
    const note = noteOfMessage(message);
    notes.push(note);
    onNote?.(note);
  });
  const finish = (errors: readonly unknown[], rest?: Partial<Outcome>): Outcome => {
    const more: Note[] = unshown === 0 ? [] : [{ kind: 'message', text: `${unshown} more messages are not shown.` }];
    return {
      documents: [],
      notes: [...errors.map(noteOfError), ...notes, ...more],
      milliseconds: now() - started,
      ...rest,
    };
  };
  try {
    const program = compile(resourceOf(request.stylesheet), request, environment, xslt3);
    if (Array.isArray(program)) return finish(program);
    const results = new ResultDocuments();
    const format = new Runner(program).run({
      source: sourceOf(request),
      parameters: new Map(Object.entries(request.parameters)),
      environment,
      destination: { sink: results.sink },
      openSecondary: (href, how) => results.open(href, how),
    });
    const documents = results.finish(format);
    const trace = (program as Partial<TracedProgram>).lastRun?.trace(documents[0].text, format.method);
    return finish([], { documents, trace: trace && withFileNames(trace) });
  } catch (error) {
    if (error === LACKS_XSLT3) throw error;
    return finish([error]);
  }
}
