import { inspect } from 'node:util';
import { createContext, Script } from 'node:vm';
import { XsltError } from '../../engine/base/errors.js';
import { Random } from './generate/random.js';
import type { Target } from './targets.js';

/** Milliseconds after which an input counts as a hang. */
const PATIENCE = 60_000;

// Only a script's timeout can interrupt synchronous code.
const watched = { script: new Script('work()'), context: createContext({}) };

/** Feeds a target the input of one seed. Anything but a result or a deliberate XsltError is returned as a report. */
export function attempt(target: Target, seed: number): 'accepted' | 'refused' | { report: string } {
  const files = target.generate(new Random(seed));
  watched.context.work = () => target.run(files);
  try {
    watched.script.runInContext(watched.context, { timeout: PATIENCE, displayErrors: false });
    return 'accepted';
  } catch (error) {
    if (error instanceof XsltError && error.code !== 'INTERNAL') return 'refused';
    const listing = Object.entries(files).map(
      ([name, content]) => `--- ${name}\n${inspect(`${content}`, { maxStringLength: 3000 })}`,
    );
    return { report: [`seed ${seed}: ${inspect(error).slice(0, 1500)}`, ...listing].join('\n') };
  }
}
