import { XSLTProcessor } from '../../../library/index.ts';

/** Its body starts on line 2. */
export const sheet = (body, version = '3.0', attributes = '') =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" ${attributes}>\n${body}</xsl:stylesheet>`;
export const rule = (body) => `<xsl:template match="/">${body}</xsl:template>`;
export const value = (expression) => `<xsl:value-of select="${expression}"/>`;
export const TEXT = '<xsl:output method="text"/>';

export async function load(stylesheet, options = {}) {
  const processor = new XSLTProcessor(options);
  await processor.importStylesheet(stylesheet);
  return processor;
}

export async function apply(stylesheet, source = '<a/>', options = {}) {
  return (await load(stylesheet, options)).transformToXML(source);
}
