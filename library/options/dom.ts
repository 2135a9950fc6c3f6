import { DOMImplementation } from '@xmldom/xmldom';
import type { Tree } from '../../engine/documents.js';
import { fill, isDocument } from '../../engine/formats/dom/export.js';
import type { OutputSettings } from '../../engine/run.js';

/** The DOM that the library gives to its callers and their functions. */
export const implementation = new DOMImplementation() as unknown as globalThis.DOMImplementation;

/** Content that a Document cannot hold goes into an element named `result`. */
export function toDomDocument(tree: Tree, root: number, { doctypePublic, doctypeSystem }: OutputSettings): Document {
  const document = implementation.createDocument(null, '');
  fill(
    tree,
    root,
    document,
    isDocument(tree, root) ? document : document.appendChild(document.createElement('result')),
  );
  if (doctypeSystem === undefined) return document;
  const { documentElement } = document;
  const quoted = (id: string) => (id.includes('"') ? `'${id}'` : `"${id}"`);
  // This DOM keeps the identifiers with their quotes.
  const publicId = doctypePublic === undefined ? '' : quoted(doctypePublic);
  const doctype = implementation.createDocumentType(documentElement.nodeName, publicId, quoted(doctypeSystem));
  document.insertBefore(doctype, documentElement);
  return Object.assign(document, { doctype });
}
