import type { Environment } from './environment.js';
import { XsltError } from './errors.js';
import { isSameResource, ownCopy, type Reference, type Resource } from './resource.js';

export interface PastLoad {
  readonly reference: Reference;
  readonly resource: Resource;
}

/**
 * For reading whose outcome is kept. It notes what the reading loads, and tells whether an earlier reading's loads still
 * give the same. They are asked of the present loader, so its access rules and catalogs hold for what is kept too.
 */
export class LoadLog<Habits> {
  /** What to read in. */
  readonly environment: Environment<Habits>;
  /** False once a load has failed or there has been a warning, which a kept outcome would not repeat. */
  isRepeatable = true;
  private readonly loads: PastLoad[] = [];
  /** What `confirms` was given. A reading that follows asks for the same first, and nothing is loaded twice. */
  private readonly answers: (Resource | XsltError)[] = [];

  /** `referrers` stand before those of each reference, and are not noted. */
  constructor(
    private readonly outer: Environment<Habits>,
    private readonly referrers: readonly string[] = [],
  ) {
    const { limits, habits, parse } = outer;
    const report: Environment['report'] = (message) => {
      this.isRepeatable = false;
      outer.report(message);
    };
    this.environment = { limits, habits, parse, loader: { load: (reference) => this.load(reference) }, report };
  }

  /** Call it at most once, and before reading. */
  confirms(loads: readonly PastLoad[]): boolean {
    return loads.every(({ reference, resource }) => {
      const answer = this.ask(reference);
      this.answers.push(answer);
      return !(answer instanceof XsltError) && isSameResource(answer, resource);
    });
  }

  /** The loads so far, with bytes of their own. */
  copy(): { loads: PastLoad[]; bytes: number } {
    const loads = this.loads.map(({ reference, resource }) => ({ reference, resource: ownCopy(resource) }));
    return { loads, bytes: loads.reduce((sum, { resource }) => sum + resource.bytes.length, 0) };
  }

  private load(reference: Reference): Resource {
    const answer = this.answers.shift() ?? this.ask(reference);
    if (answer instanceof XsltError) {
      this.isRepeatable = false;
      throw answer;
    }
    this.loads.push({ reference, resource: answer });
    return answer;
  }

  private ask(reference: Reference): Resource | XsltError {
    try {
      return this.outer.loader.load({ ...reference, referrers: [...this.referrers, ...reference.referrers] });
    } catch (error) {
      if (error instanceof XsltError) return error;
      throw error;
    }
  }
}
