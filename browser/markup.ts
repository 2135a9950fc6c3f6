/** Chromium reads a node by writing it out and parsing that, so an HTML element is in no namespace. */
import type { DocumentSource } from '../engine/xml/document-source.js';
import { xmlSource } from '../engine/xml/parse.js';
import { textResource } from './loader.js';

export const XHTML = 'http://www.w3.org/1999/xhtml';

const documentOf = (node: Node): Document => node.ownerDocument ?? (node as Document);

export const isHtml = (document: Document): boolean => document.contentType === 'text/html';

export function markupOf(node: Node): string {
  if (isHtml(documentOf(node))) {
    if (node.nodeType === node.ELEMENT_NODE) return (node as Element).outerHTML;
    if (node.hasChildNodes()) return Array.from(node.childNodes, markupOf).join('');
  }
  return new XMLSerializer().serializeToString(node);
}

/** A document that a script made has no address of its own, and takes the page's. */
export function uriOf(node: Node): string {
  const { URL: uri } = documentOf(node);
  return (uri.startsWith('about:') ? document.baseURI : uri).replace(/#.*/s, '');
}

export const markupSource = (markup: string, uri: string): DocumentSource => xmlSource(textResource(markup, uri));
