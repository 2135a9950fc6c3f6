import { type BuiltIn, fnAt } from '../definition.js';
import { jsonToXml } from './json-to-xml.js';
import { jsonValue } from './parse-json.js';
import { xmlToJson } from './xml-to-json.js';

/** F&O 3.1, section 17.5. */
export const JSON_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('parse-json(xs:string?) as item()?', jsonValue),
  fnAt('parse-json(xs:string?, map(*)) as item()?', jsonValue, { creative: true }),
  fnAt('json-to-xml(xs:string?) as document-node()?', jsonToXml, { creative: true }),
  fnAt('json-to-xml(xs:string?, map(*)) as document-node()?', jsonToXml, { creative: true }),
  fnAt('xml-to-json(node()?) as xs:string?', xmlToJson),
  fnAt('xml-to-json(node()?, map(*)) as xs:string?', xmlToJson),
];
