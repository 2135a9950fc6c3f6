/** Where a transformation starts (XSLT 3.0, section 2.3). */

import { XsltError } from '../../base/errors.js';
import { suggestion } from '../../base/likeness.js';
import { expandedName, XSLT_NAMESPACE } from '../../tree/names.js';
import type { Scope } from '../../tree/scope.js';
import type { Start } from '../machine/job.js';

/** What a stylesheet offers. */
export interface Entries {
  /** By expanded name. */
  readonly templates: ReadonlySet<string> | ReadonlyMap<string, unknown>;
  /** Whether it says what the default mode does. */
  readonly hasRules: boolean;
  /** That of the main module's outermost element. */
  readonly scope: Scope;
}

const INITIAL_TEMPLATE = expandedName(XSLT_NAMESPACE, 'initial-template');
const NO_SOURCE = 'no source was given, and there is no initial template to start with';

export function missingSource(): XsltError {
  const hint = 'give a source, or name a template to start with';
  return Object.assign(new XsltError('INVALID_ARGUMENT', NO_SOURCE, { hint }), { phase: 'source' as const });
}

export const isMissingSource = (error: unknown): boolean => error instanceof XsltError && error.message === NO_SOURCE;

function expanded(written: string, scope: Scope): string {
  const [, uri, prefix, local] = /^(?:Q?\{(.*)\}|(.*):)?(.*)$/s.exec(written) as string[];
  if (prefix === undefined) return expandedName(uri ?? '', local);
  const bound = scope.lookup(prefix) ?? (prefix === 'xsl' ? XSLT_NAMESPACE : undefined);
  if (bound !== undefined) return expandedName(bound, local);
  throw new XsltError('UNKNOWN_PREFIX', `the stylesheet does not declare the prefix of ${written}`, {
    hint: `write {URI}${local}`,
  });
}

/** The expanded name of the template or the mode to start with; neither for the default mode. */
export function startOf(asked: Start = {}, { templates, hasRules, scope }: Entries): Start {
  if (asked.template !== undefined) {
    const template = expanded(asked.template, scope);
    if (templates.has(template)) return { template };
    const hint = suggestion(template, templates.keys());
    throw new XsltError('UNKNOWN_TEMPLATE', `there is no template named "${asked.template}" to start with`, { hint });
  }
  const isInitial = asked.mode === undefined && templates.has(INITIAL_TEMPLATE) && (asked.hasNoSource || !hasRules);
  if (isInitial) return { template: INITIAL_TEMPLATE };
  if (asked.hasNoSource) throw missingSource();
  return asked.mode === undefined ? {} : { mode: expanded(asked.mode, scope) };
}
