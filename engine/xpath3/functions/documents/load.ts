/** Reads documents with the rights of the module that asks. Within a run, one question always has one answer. */
import { isNCName, shown } from '../../../base/characters.js';
import { XsltError } from '../../../base/errors.js';
import { documentRoot, type Origin } from '../../../core/documents/document-root.js';
import type { Machine } from '../../../core/machine/machine.js';
import { isCatchable, raise, withStandardCode } from '../../../xdm/errors.js';
import { isUriReference } from '../../../xdm/uris.js';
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

/** A document, or with a fragment identifier the element that has that ID; 0 if there is none. */
export function nodeAt(machine: Machine, reference: string, origin: Origin): number {
  return remembered(machine, 'node', origin, reference, () => {
    if (!isUriReference(reference)) raise('FODC0005', `"${shown(reference)}" is not a valid URI`);
    const [href, id = ''] = reference.split('#');
    if (id !== '' && !isNCName(id)) raise('XTDE1160', `the fragment identifier "${shown(id)}" is not an ID`);
    const root = reading('FODC0002', () => documentRoot(machine, href, origin));
    return id === '' ? root : (machine.tree.documentOf(root).ids?.get(id) ?? 0);
  });
}

/** fn:doc(). */
export function loadDocument(site: CallSite, href: string): number {
  return nodeAt(site.machine, href, originOfSite(site)) || raise('FODC0002', `no element has the ID of ${shown(href)}`);
}
