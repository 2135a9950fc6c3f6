import type { SecondaryResult } from '../backends/backend.js';
import { XsltError } from '../errors.js';
import type { ByteSink, OutputSettings, Writer } from '../output/output.js';
import { createWriter } from '../output/writer.js';
import type { Scope } from '../tree/scope.js';
import type { Machine } from './machine.js';
import { applyOutputAttribute } from './output-settings.js';

const ABSOLUTE = /^(?:\/|[a-z][a-z\d+.-]*:|$)/i;

/** A further result that is being written: exsl:document and its like. One inside another is placed relative to it. */
export class SecondaryDocument {
  readonly out: Writer;
  private readonly outerHref: string;
  private result: SecondaryResult | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    href: string,
    append: string,
    attributes: readonly (readonly [name: string, value: string])[],
    scope: Scope,
    referrer: string,
    at: number,
  ) {
    const { job, tree, habits, program } = machine;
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
    this.outerHref = machine.secondaryHref;
    const target = (ABSOLUTE.test(href) ? '' : this.outerHref.slice(0, this.outerHref.lastIndexOf('/') + 1)) + href;
    machine.secondaryHref = target;
    const open = (): SecondaryResult => (this.result ??= job.openSecondary(target, { append: appends, referrer }));
    if (habits.writesEmptyFile) open();
    const sink: ByteSink = { write: (chunk) => void (chunk.length > 0 && open().write(chunk)) };
    this.out = createWriter(tree, habits.secondarySettings(settings, program.manifest.output), sink, job.environment);
  }

  close(): void {
    const format = this.out.finish();
    this.result?.close(format);
    this.machine.secondaryHref = this.outerHref;
  }
}
