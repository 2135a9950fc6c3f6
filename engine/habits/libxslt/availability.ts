import { XSLT_NAMESPACE } from '../../tree/names.js';

const LACKING_NAMESPACES = [
  'http://exslt.org/regular-expressions',
  'http://xml.apache.org/xalan',
  'http://xml.apache.org/xslt',
  'http://xml.apache.org/xalan/redirect',
  'org.apache.xalan.lib.Redirect',
  'urn:schemas-microsoft-com:xslt',
];
const LACKING_NAMES: Record<string, readonly string[]> = {
  'http://exslt.org/dates-and-times': ['format-date', 'parse-date'],
  'http://exslt.org/dynamic': ['min', 'max', 'sum', 'closure'],
  'org.apache.xalan.xslt.extensions.Redirect': ['open', 'close'],
};
/** libxslt reports these as instructions. */
const OTHER_ELEMENTS = ['decimal-format', 'document', 'otherwise', 'param', 'sort', 'when', 'with-param'];

/**
 * What libxslt says of a built-in function or element, where we would say otherwise. A stylesheet that asks then takes
 * the branch that it takes in xsltproc; one that does not ask can still use what we have.
 */
export function libxsltAvailability(kind: 'element' | 'function', uri: string, local: string): boolean | undefined {
  if (kind === 'element' && uri === XSLT_NAMESPACE && OTHER_ELEMENTS.includes(local)) return true;
  const isLacking =
    LACKING_NAMESPACES.includes(uri) || (Object.hasOwn(LACKING_NAMES, uri) && LACKING_NAMES[uri].includes(local));
  return isLacking ? false : undefined;
}
