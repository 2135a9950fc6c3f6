import { expect } from 'vitest';
import { XSLTProcessor, XsltError } from '../../library/index.ts';

/** A stylesheet whose declarations start on line 2. */
export const stylesheet = (declarations, attributes = 'version="1.0"') =>
  `<xsl:stylesheet ${attributes} xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common">\n${declarations}\n</xsl:stylesheet>`;

export const root = (instructions) => `<xsl:template match="/">${instructions}</xsl:template>`;

export async function load(style, options = {}) {
  const processor = new XSLTProcessor({ engine: 'native', cache: false, onMessage() {}, ...options });
  await processor.importStylesheet(style);
  return processor;
}

/** The text that the declarations make of a source. */
export async function textOf(declarations, source = '<doc/>', options = {}) {
  const processor = await load(stylesheet(`${declarations}<xsl:output method="text"/>`), options);
  return processor.transformToXML(source);
}

/** The XsltError that a promise must be rejected with. */
export async function failureOf(promise) {
  const outcome = await promise.catch((error) => error);
  expect(outcome).toBeInstanceOf(XsltError);
  return outcome;
}
