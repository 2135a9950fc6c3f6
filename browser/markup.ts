/** Chromium reads a node by writing it out and parsing that, so an HTML element is in no namespace. */
import { utf8Bytes } from '#platform';
import { type DocumentSource, xmlSource } from '../engine/documents.js';
import { textResource } from './loader.js';
import { untilChanged } from './until-changed.js';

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

const encoded = (node: Node): Uint8Array => utf8Bytes(markupOf(node));
/** Pages often transform one document again, to sort it or to turn a page, and writing it out is costly. */
const keptBytes = untilChanged(encoded);

/** A node of an HTML document is not kept: such nodes change often, and a template's content does so unobserved. */
export function nodeSource(node: Node, uri: string): DocumentSource {
  const bytes = isHtml(documentOf(node)) ? encoded(node) : keptBytes(node);
  return xmlSource({ uri, bytes, charset: 'utf-8' });
}

export const markupSource = (markup: string, uri: string): DocumentSource => xmlSource(textResource(markup, uri));
