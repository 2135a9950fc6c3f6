import { STANDARD_XML_HABITS, Tree, type XmlEnvironment, xmlSource } from '../../engine/documents.js';
import { DEFAULT_LIMITS, type Resource, XsltError } from '../../engine/host.js';
import { isGzip } from '../files/gzip.js';

const FAULTS = ['XML_MALFORMED', 'XML_ENCODING', 'JSON_INVALID'];

/** Why a reply is not a document of this format, if it is not. Nothing that it refers to is read. */
export async function faultOf(reply: Resource, format: 'xml' | 'json'): Promise<string | undefined> {
  // Only the run that reads a gzip file knows how large it may become.
  if (isGzip(reply.bytes)) return undefined;
  const environment: XmlEnvironment = {
    loader: { load: ({ href }) => ({ uri: href, bytes: new Uint8Array() }) },
    limits: DEFAULT_LIMITS,
    habits: STANDARD_XML_HABITS,
    parse: {},
    report() {},
  };
  try {
    const source = format === 'json' ? (await import('../../engine/formats/json/source.js')).jsonSource : xmlSource;
    source(reply).read(new Tree(), environment);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    if (FAULTS.includes(error.code)) return `the reply is not well-formed: ${error.message}`;
  }
  return undefined;
}
