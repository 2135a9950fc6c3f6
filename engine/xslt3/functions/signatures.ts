import type { Library } from '../../xpath3/check/built-ins.js';
import { XPATH_LIBRARY } from '../../xpath3/check/calls.js';
import { FUNCTION_NAMESPACE } from '../../xpath3/functions/definition.js';
import { XSLT_LIBRARY } from './library.js';

/** For the expanded name of each function of XPath 3.1 and XSLT 3.0, its longest signature. */
export type Signatures = readonly (readonly [name: string, signature: string])[];

const signaturesIn = (library: Library): Signatures =>
  [...library.names].map((name) => [name, library.signaturesOf(name).toSorted((a, b) => b.length - a.length)[0]]);

export const signatures = (): Signatures => [
  ...signaturesIn(XPATH_LIBRARY),
  ...signaturesIn(XSLT_LIBRARY),
  [`{${FUNCTION_NAMESPACE}}concat`, 'concat(xs:anyAtomicType?, xs:anyAtomicType?, …) as xs:string'],
];
