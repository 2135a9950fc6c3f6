import type { Message } from '../../engine/host.js';
import { errorToData } from '../../library/base/errors.js';
import type { Source } from '../../library/options/types.js';
import { Host } from '../../library/run/host.js';
import type { Verdict } from '../../library/validation/formats.js';
import { shownUri } from '../report/places.js';
import { STANDARD_INPUT, sourceOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';
import type { ValidateFlags } from './flags.js';

/** What every thread is told. */
export interface Inspection {
  readonly flags: ValidateFlags;
  readonly names: readonly string[];
}

export interface Examined {
  readonly index: number;
  readonly verdict: Verdict;
  readonly messages: readonly Message[];
}

export const unchecked = (name: string, failure: Verdict['failure']): Verdict => ({
  name,
  valid: false,
  findings: [],
  omitted: 0,
  failure,
});

/** Compiles the schemas, and gives the function that checks one of the documents. */
export async function examiner({ flags, names }: Inspection): Promise<(index: number) => Promise<Examined>> {
  let messages: Message[] = [];
  const { schema = [], ...options } = await hostOptions(flags);
  const schemas = schema as Source[];
  // Without the cache in memory, the schemas would be compiled for every document.
  const host = new Host({ ...options, cache: options.cache || { ttl: 0 }, onMessage: (each) => messages.push(each) });
  await host.compileSchemas(schemas);
  return async (index) => {
    const name = names[index] === STANDARD_INPUT ? '(standard input)' : names[index];
    messages = [];
    try {
      const result = await host.validate(schemas, sourceOf(names[index], flags));
      const findings = result.findings.map((each) => ({ ...each, uri: each.uri && shownUri(each.uri) }));
      const svrl = flags.to === 'svrl' ? result.svrl : undefined;
      return { index, messages, verdict: { name, valid: result.valid, findings, omitted: result.omitted, svrl } };
    } catch (error) {
      return { index, messages, verdict: unchecked(name, errorToData(error)) };
    }
  };
}
