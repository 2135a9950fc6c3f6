import { STANDARD_HABITS } from '../compat/habits.js';
import type { Environment } from '../environment.js';
import { XsltError } from '../errors.js';
import { DEFAULT_LIMITS } from '../limits.js';
import { Tree } from '../tree/tree.js';
import { xmlSource } from '../xml/parse.js';
import type { Resource } from './resource.js';

const FAULTS = ['XML_MALFORMED', 'XML_ENCODING', 'JSON_INVALID'];

/** Why a reply is not a document of this format, if it is not. Nothing that it refers to is read. */
export async function faultOf(reply: Resource, format: 'xml' | 'json'): Promise<string | undefined> {
  const environment: Environment = {
    loader: { load: ({ href }) => ({ uri: href, bytes: new Uint8Array() }) },
    limits: DEFAULT_LIMITS,
    habits: STANDARD_HABITS,
    parse: {},
    report() {},
  };
  try {
    const source = format === 'json' ? (await import('../formats/json-source.js')).jsonSource : xmlSource;
    source(reply).read(new Tree(), environment);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    if (FAULTS.includes(error.code)) return `the reply is not well-formed: ${error.message}`;
  }
  return undefined;
}
