import { type Message, XsltError } from '../../../engine/base/errors.js';
import type { RunEnvironment } from '../../../engine/core/machine/habits.js';
import type { Job } from '../../../engine/core/machine/job.js';
import type { CompiledStylesheet } from '../../backends/backend.js';

/** The same job, whose messages are kept and not reported. */
function holding(job: Job, messages: Message[]): Job {
  const { loader, limits, habits, parse } = job.environment;
  const environment: RunEnvironment = { loader, limits, habits, parse, report: (each) => messages.push(each) };
  return Object.create(job, { environment: { value: environment } });
}

/**
 * Runs on saxon-js, and then natively if `excuse` gives the warnings to do so with. saxon-js writes nothing unless it
 * succeeds.
 */
export function withFallback(
  saxon: CompiledStylesheet,
  native: CompiledStylesheet,
  excuse: (error: XsltError) => Message[] | undefined,
): CompiledStylesheet {
  return {
    ...saxon,
    run(job) {
      let messages: Message[] = [];
      try {
        return saxon.run(holding(job, messages));
      } catch (error) {
        const warnings = error instanceof XsltError ? excuse(error) : undefined;
        if (warnings === undefined) throw error;
        messages = warnings;
      } finally {
        for (const message of messages) job.environment.report(message);
      }
      return native.run(job);
    },
  };
}
