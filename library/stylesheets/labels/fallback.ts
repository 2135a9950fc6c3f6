import { type Message, XsltError } from '../../../engine/host.js';
import type { Job } from '../../../engine/run.js';
import type { CompileEnvironment } from '../../../engine/xslt1.js';
import type { CompiledStylesheet } from '../../backends/backend.js';

/** What runs in another's place, and the warnings that go with it. */
export interface Substitute {
  readonly compiled: CompiledStylesheet;
  readonly warnings: readonly Message[];
}

/** The same job, whose messages and result are kept back. */
function holding(job: Job, messages: Message[], chunks: Uint8Array[]): Job {
  const environment = Object.create(job.environment, {
    report: { value: (each: Message) => messages.push(each) },
    callLog: { value: job.environment.callLog },
  });
  const sink = { write: (chunk: Uint8Array) => void chunks.push(new Uint8Array(chunk)) };
  const destination = 'sink' in job.destination ? { sink } : job.destination;
  return Object.create(job, { environment: { value: environment }, destination: { value: destination } });
}

/** Runs `first`, and after an error the substitute for that error, if there is one. Only one of them is heard. */
export function withFallback(
  first: CompiledStylesheet,
  substituteFor: (error: XsltError, environment: CompileEnvironment) => Substitute | undefined,
): CompiledStylesheet {
  return {
    ...first,
    run(job) {
      const { environment, destination } = job;
      const messages: Message[] = [];
      const chunks: Uint8Array[] = [];
      let format: ReturnType<CompiledStylesheet['run']>;
      try {
        format = first.run(holding(job, messages, chunks));
      } catch (error) {
        const other = error instanceof XsltError ? substituteFor(error, environment as CompileEnvironment) : undefined;
        // A run that has stopped for a URL starts again, and may yet fail.
        if (error instanceof XsltError) for (const each of other?.warnings ?? messages) environment.report(each);
        if (other === undefined) throw error;
        return other.compiled.run(job);
      }
      for (const message of messages) environment.report(message);
      if ('sink' in destination) for (const chunk of chunks) destination.sink.write(chunk);
      return format;
    },
  };
}
