/** Reads documents with the rights of the module that asks. Within a run, one question always has one answer. */
import { isNCName, shown } from '../../../base/characters.js';
import { XsltError } from '../../../base/errors.js';
import { documentRoot, type Origin } from '../../../core/documents/document-root.js';
import type { Machine } from '../../../core/machine/machine.js';
import { type SpaceRule, stripRuleOf } from '../../../core/machine/space-rules.js';
import { isCatchable, raise, withStandardCode } from '../../../xdm/errors.js';
import { isUriReference } from '../../../xdm/uris.js';
import { xmlSource } from '../../../xml/parse.js';
import type { CallSite } from '../call-site.js';

/** What one run has been told, by the kind of question, by who asked, and by the address. */
class Answers {
  readonly known = new Map<string, Map<string, unknown>>();
}

export function remembered<Value>(
  machine: Machine,
  kind: string,
  origin: Origin,
  href: string,
  ask: () => Value,
): Value {
  const { known } = machine.part(Answers);
  const asker = `${kind} ${origin.base} ${origin.referrers.join(' ')}`;
  const answers = known.get(asker) ?? (known.set(asker, new Map()).get(asker) as Map<string, unknown>);
  if (!answers.has(href)) answers.set(href, ask());
  return answers.get(href) as Value;
}

export const originOfSite = ({ data }: CallSite): Origin => ({ base: data.baseUri, referrers: [data.moduleUri] });

/** Gives a failure to read a standard code. */
export function reading<Value>(standardCode: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw isCatchable(error) ? error : withStandardCode(error, standardCode);
  }
}

/** Whether something can be read. A refusal counts as no, but a limit and a wait for a URL are passed on. */
export function isAvailable(read: () => unknown): boolean {
  try {
    read();
    return true;
  } catch (error) {
    if (error instanceof XsltError && (error.standardCode !== undefined || error.code === 'ACCESS_DENIED'))
      return false;
    throw error;
  }
}

/** A library package that strips other white space than the stylesheet does has documents of its own. */
function strippedRoot(machine: Machine, href: string, origin: Origin, rules: readonly SpaceRule[]): number {
  const { environment } = machine.job;
  const own = href === '' && origin.referrers.includes(origin.base) ? machine.program.module(origin.base) : undefined;
  const source = own ?? xmlSource(environment.loader.load({ href, ...origin, purpose: 'document' }));
  return remembered(machine, JSON.stringify(rules), { base: '', referrers: [] }, source.uri, () =>
    source.read(machine.tree, environment, stripRuleOf(rules, true)),
  );
}

/** A document, or with a fragment identifier the element that has that ID; 0 if there is none. */
export function nodeAt({ machine, data }: CallSite, reference: string, origin: Origin): number {
  return remembered(machine, `node ${data.package}`, origin, reference, () => {
    if (!isUriReference(reference)) raise('FODC0005', `"${shown(reference)}" is not a valid URI`);
    const [href, id = ''] = reference.split('#');
    if (id !== '' && !isNCName(id)) raise('XTDE1160', `the fragment identifier "${shown(id)}" is not an ID`);
    const rules = machine.program.manifest.packageSpaceRules?.[data.package];
    const root = reading('FODC0002', () =>
      rules ? strippedRoot(machine, href, origin, rules) : documentRoot(machine, href, origin),
    );
    return id === '' ? root : (machine.tree.documentOf(root).ids?.get(id) ?? 0);
  });
}

/** fn:doc(). */
export function loadDocument(site: CallSite, href: string): number {
  return nodeAt(site, href, originOfSite(site)) || raise('FODC0002', `no element has the ID of ${shown(href)}`);
}
