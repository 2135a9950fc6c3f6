/** Reading XML, and the tree that it is read into. */

export { TreeBuilder } from './tree/builder.js';
export { Kind, ValueFlag } from './tree/kind.js';
export { baseUriOf, originOf, placeOf } from './tree/location.js';
export { expandedName, Name, XMLNS_NAMESPACE, XSLT_NAMESPACE } from './tree/names.js';
export { type Binding, Scope } from './tree/scope.js';
export { Tree } from './tree/tree.js';
export { Catalogs } from './xml/catalog.js';
export type { DocumentSource } from './xml/document-source.js';
export { detectEncoding, encodingOfMark } from './xml/encoding.js';
export { STANDARD_XML_HABITS, type XmlEnvironment } from './xml/habits.js';
export { xmlSource } from './xml/parse.js';
export { resultText } from './xml/result-text.js';
export { checkUtf8, toUtf8 } from './xml/source-text.js';
