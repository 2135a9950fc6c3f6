import { joinBytes, now } from '#platform';
import { resultText } from '../../engine/documents.js';
import { type ResultFormat, Runner, type SecondaryResult } from '../../engine/run.js';
import type { Trace } from '../../engine/tracing/trace.js';
import { TracingProgram } from '../../engine/tracing/tracer.js';
import { compile } from './compilers.js';
import { environmentOf, nameOf, noteOfError, noteOfMessage, sourceOf } from './inputs.js';
import type { Note, Outcome, ResultDocument, TransformRequest } from './protocol.js';

const MOST_NOTES = 500;

/** Collects the results of a run. The principal one has no `href`. */
class Results {
  readonly documents = new Map<string | undefined, ResultDocument>();

  open(href?: string, appends = false): SecondaryResult {
    const earlier = appends ? this.documents.get(href) : undefined;
    const chunks = earlier === undefined ? [] : [earlier.bytes];
    return {
      write: (chunk) => void chunks.push(new Uint8Array(chunk)),
      close: ({ method, mediaType, encoding }: ResultFormat) => {
        const bytes = joinBytes(chunks);
        this.documents.set(href, { href, bytes, text: resultText(bytes, encoding), method, mediaType });
      },
    };
  }
}

/** Spans share their locations, and go on doing so. */
function withFileNames(trace: Trace): Trace {
  const origins = (trace.spans ?? []).flatMap(({ origin }) => [origin.instruction, origin.node, origin.copier]);
  const callers = trace.callers.map(({ instruction }) => instruction);
  for (const location of new Set([...origins, ...callers, ...trace.counts.map(({ element }) => element)])) {
    if (location !== undefined) Object.assign(location, { uri: nameOf(location.uri) });
  }
  return trace;
}

export function transform(request: TransformRequest, onNote?: (note: Note) => void): Outcome {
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
    const program = compile(request, environment);
    if (Array.isArray(program)) return finish(program);
    const results = new Results();
    const sink = results.open();
    const format = new Runner(program).run({
      source: sourceOf(request),
      parameters: new Map(Object.entries(request.parameters)),
      environment,
      destination: { sink },
      openSecondary: (href, { append }) => results.open(href, append),
    });
    const further = [...results.documents.values()];
    sink.close(format);
    const principal = results.documents.get(undefined) as ResultDocument;
    const trace =
      program instanceof TracingProgram
        ? withFileNames(program.lastRun.trace(principal.text, format.method))
        : undefined;
    return finish([], { documents: [principal, ...further], trace });
  } catch (error) {
    return finish([error]);
  }
}
