// biome-ignore-all lint/complexity/noArguments: the browser's methods tell a missing argument from an undefined one
import { XsltError } from '../engine/host.js';
import { giveAddress } from './addresses.js';
import { showError } from './console.js';
import { isHtml, nodeSource, uriOf } from './markup.js';
import { toDocument, toFragment } from './result.js';
import type { Result } from './stylesheet.js';
import { stylesheetOf } from './stylesheet-cache.js';

const DOCUMENT_NODE = 9;

/** Not `instanceof`, since a node may come from another frame. */
function expectNode(method: string, value: Node, type: 'Node' | 'Document' = 'Node'): void {
  const isFit = type === 'Node' ? typeof value?.nodeType === 'number' : value?.nodeType === DOCUMENT_NODE;
  if (!isFit) throw new TypeError(`XSLTProcessor.${method}() needs a ${type}`);
}

function expectArguments(method: string, given: IArguments, count: number): void {
  if (given.length < count) throw new TypeError(`XSLTProcessor.${method}() needs ${count} arguments`);
}

function orNull<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    showError(error);
    return null;
  }
}

/** The browser's class, as Chromium had it. A transformation that fails gives null, and its error on the console. */
export class XSLTProcessor {
  #stylesheet: Node | undefined;
  readonly #parameters = new Map<string, string>();

  /** The node is read when a transformation needs it, so later changes to it count. */
  importStylesheet(style: Node): void {
    expectNode('importStylesheet', style);
    this.#stylesheet = style;
  }

  /** In an HTML document, the result is HTML unless xsl:output names another method. */
  transformToFragment(source: Node, output: Document): DocumentFragment | null {
    expectNode('transformToFragment', source);
    expectNode('transformToFragment', output, 'Document');
    return orNull(() => toFragment(this.#transform(source, isHtml(output)), output));
  }

  transformToDocument(source: Node): Document | null {
    expectNode('transformToDocument', source);
    const result = orNull(() => toDocument(this.#transform(source, false)));
    const { URL: address = 'about:' } = source as Document;
    if (result !== null && address !== result.URL && !address.startsWith('about:')) giveAddress(result, address);
    return result;
  }

  /** The value becomes a string. The namespace is ignored: name such a parameter `{uri}local`. */
  setParameter(_namespaceURI: string | null, localName: string, value: unknown): void {
    expectArguments('setParameter', arguments, 3);
    this.#parameters.set(`${localName}`, `${value}`);
  }

  getParameter(_namespaceURI: string | null, localName: string): string | null {
    expectArguments('getParameter', arguments, 2);
    return this.#parameters.get(`${localName}`) ?? null;
  }

  removeParameter(_namespaceURI: string | null, localName: string): void {
    expectArguments('removeParameter', arguments, 2);
    this.#parameters.delete(`${localName}`);
  }

  clearParameters(): void {
    this.#parameters.clear();
  }

  /** Forgets the stylesheet and the parameters. */
  reset(): void {
    this.#stylesheet = undefined;
    this.#parameters.clear();
  }

  get [Symbol.toStringTag](): string {
    return 'XSLTProcessor';
  }

  #transform(source: Node, prefersHtml: boolean): Result {
    const style = this.#stylesheet;
    if (style === undefined) throw new XsltError('NO_STYLESHEET', 'importStylesheet() has not been called');
    const stylesheet = stylesheetOf(style);
    // All that DOMParser makes has the page's address, and document('') must still find the stylesheet.
    const uri = uriOf(source) + (source !== style && uriOf(source) === uriOf(style) ? '#source' : '');
    return stylesheet.transform(nodeSource(source, uri), this.#parameters, prefersHtml);
  }
}

// As for any of the browser's classes, the methods are enumerable and the name outlasts a minifier.
for (const name of Object.getOwnPropertyNames(XSLTProcessor.prototype)) {
  Object.defineProperty(XSLTProcessor.prototype, name, { enumerable: name !== 'constructor' });
}
Object.defineProperty(XSLTProcessor, 'name', { value: 'XSLTProcessor' });
