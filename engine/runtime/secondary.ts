import type { SecondaryResult } from '../backends/backend.js';
import { XsltError } from '../errors.js';
import type { OutputSettings, Writer } from '../output/output.js';
import { createWriter } from '../output/writer.js';
import type { Scope } from '../tree/scope.js';
import type { Machine } from './machine.js';
import { applyOutputAttribute } from './output-settings.js';

/** A further result that is being written: exsl:document and its like. */
export class SecondaryDocument {
  readonly out: Writer;
  private readonly result: SecondaryResult;

  constructor(
    machine: Machine,
    href: string,
    append: string,
    attributes: readonly (readonly [name: string, value: string])[],
    scope: Scope,
    referrer: string,
    at: number,
  ) {
    const { job, tree } = machine;
    const appends = append === 'yes' || append === 'true';
    const settings: OutputSettings = appends ? { omitXmlDeclaration: true } : {};
    for (const [name, value] of attributes) {
      try {
        applyOutputAttribute(settings, name, value, scope);
      } catch (error) {
        if (!(error instanceof XsltError)) throw error;
        if (value !== '') machine.warn(error.message, at);
      }
    }
    this.result = job.openSecondary(href, { append: appends, referrer });
    this.out = createWriter(tree, settings, this.result, job.environment);
  }

  close(): void {
    this.result.close(this.out.finish());
  }
}
