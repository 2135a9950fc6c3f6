import type { Machine } from '../../core/machine/machine.js';
import { Secondaries, type SecondaryRules } from '../../core/results/secondary.js';
import type { CallSite } from '../../xpath3/functions/call-site.js';
import { Receiver } from '../../xpath3/runtime/receiver.js';

/** The results of exsl:document and its like, in a run that may go on after an error. */
export class ExtensionResults extends Secondaries {
  /** `leave` or `abandon` ends the instruction. */
  open(
    { machine, scope, data }: CallSite,
    rules: SecondaryRules,
    href: string,
    append: string,
    attributes: readonly (readonly [string, string])[],
  ): Receiver {
    return new Receiver(machine, this.enter(rules, href, append, attributes, scope, data.moduleUri, data.node), true);
  }

  abandon(): void {
    const result = this.active.pop();
    if (result !== undefined) result.writers--;
  }
}

export const extensionResults = (machine: Machine): ExtensionResults => machine.part(ExtensionResults);
