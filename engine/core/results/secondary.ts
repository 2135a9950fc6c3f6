import { XsltError } from '../../base/errors.js';
import type { ByteSink, OutputSettings, Writer } from '../../output/output.js';
import { createWriter } from '../../output/writer.js';
import type { Scope } from '../../tree/scope.js';
import type { SecondaryResult } from '../machine/job.js';
import type { Machine } from '../machine/machine.js';
import { applyOutputAttribute } from './output-settings.js';

/**
 * Whose rules an instruction follows. By EXSLT's, a result has only its own settings, and lies beside the result
 * around it. By Saxon's, it inherits the settings of the result around it. By Xalan's, it inherits those of
 * xsl:output, and further writes go on where the last one stopped for as long as it is open.
 */
export type SecondaryRules = 'exslt' | 'saxon' | 'xalan';

type Attributes = readonly (readonly [name: string, value: string])[];

const ABSOLUTE = /^(?:\/|[a-z][a-z\d+.-]*:|$)/i;
/** Each holds a buffer. */
const MOST_REDIRECTS = 4096;

/** A further result, from its first byte to its last. */
class SecondaryDocument {
  readonly out: Writer;
  /** How many instructions are writing to it. */
  writers = 0;
  /** Whether redirect:open keeps it open when none is. */
  isKept = false;
  private result: SecondaryResult | undefined = undefined;

  constructor(
    { job, tree, habits }: Machine,
    readonly href: string,
    readonly settings: OutputSettings,
    options: { append: boolean; referrer: string },
  ) {
    const open = (): SecondaryResult => (this.result ??= job.openSecondary(href, options));
    if (habits.writesEmptyFile) open();
    const sink: ByteSink = { write: (chunk) => void (chunk.length > 0 && open().write(chunk)) };
    this.out = createWriter(tree, settings, sink, job.environment);
  }

  finish(): void {
    const format = this.out.finish();
    this.result?.close(format);
  }
}

/** The further results of one run: those of exsl:document and its like. */
export class Secondaries {
  /** Those that instructions are writing to, innermost last. */
  protected readonly active: SecondaryDocument[] = [];
  /** Those that are open by Xalan's rules. */
  private readonly redirects = new Map<string, SecondaryDocument>();

  constructor(private readonly machine: Machine) {}

  /** Starts an instruction that writes. `leave` ends it. */
  enter(
    rules: SecondaryRules,
    href: string,
    append: string,
    attributes: Attributes,
    scope: Scope,
    referrer: string,
    at: number,
  ): Writer {
    const outer = this.active.at(-1)?.href ?? '';
    const target = rules === 'exslt' && !ABSOLUTE.test(href) ? outer.slice(0, outer.lastIndexOf('/') + 1) + href : href;
    let result = this.redirects.get(target);
    if (result === undefined) {
      const options = { append: append === 'yes' || append === 'true', referrer };
      const settings = this.settingsOf(rules, options.append, attributes, scope, at);
      result = new SecondaryDocument(this.machine, target, settings, options);
      if (rules === 'xalan' && this.redirects.set(target, result).size > MOST_REDIRECTS) {
        const hint = 'end each redirect:open with a redirect:close';
        throw new XsltError('LIMIT_EXCEEDED', `more than ${MOST_REDIRECTS} files are open at once`, { hint });
      }
    }
    result.writers++;
    this.active.push(result);
    return result.out;
  }

  /** redirect:open is an instruction that writes nothing, and `keeps` its result open. */
  leave(keeps: boolean): void {
    const result = this.active.pop() as SecondaryDocument;
    result.writers--;
    result.isKept ||= keeps;
    this.finishIfIdle(result);
  }

  /** redirect:close */
  close(href: string): void {
    const result = this.redirects.get(href);
    if (result === undefined) return;
    result.isKept = false;
    this.finishIfIdle(result);
  }

  closeAll(): void {
    for (const href of this.redirects.keys()) this.close(href);
  }

  private finishIfIdle(result: SecondaryDocument): void {
    if (result.writers > 0 || result.isKept) return;
    if (this.redirects.get(result.href) === result) this.redirects.delete(result.href);
    result.finish();
  }

  private settingsOf(
    rules: SecondaryRules,
    appends: boolean,
    attributes: Attributes,
    scope: Scope,
    at: number,
  ): OutputSettings {
    const { machine } = this;
    const principal = machine.program.manifest.output;
    const inherited = { exslt: {}, saxon: this.active.at(-1)?.settings ?? principal, xalan: principal }[rules];
    const settings: OutputSettings = { ...inherited };
    if (appends && rules !== 'xalan') settings.omitXmlDeclaration = true;
    for (const [name, value] of attributes) {
      try {
        applyOutputAttribute(settings, name, value, scope);
      } catch (error) {
        if (!(error instanceof XsltError)) throw error;
        if (value !== '') machine.warn(error.message, at, error);
      }
    }
    return machine.habits.secondarySettings(settings, principal);
  }
}

export const secondariesOf = (machine: Machine): Secondaries => machine.part(Secondaries);
