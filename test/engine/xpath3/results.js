import { XSLTProcessor } from '../../../library/index.ts';

const NAMESPACES = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"';

export const inAttribute = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

/** A stylesheet of XSLT 3.0 with one template, for the root. */
export const sheet3 = (body, declarations = '') =>
  `<xsl:stylesheet version="3.0" ${NAMESPACES} exclude-result-prefixes="xs">${declarations}<xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;

/** It writes the value of an expression by the adaptive method. */
export const expressionSheet = (expression, declarations = '') =>
  sheet3(
    `<xsl:sequence select="${inAttribute(expression)}"/>`,
    `${declarations}<xsl:output method="adaptive" omit-xml-declaration="yes" item-separator=" "/>`,
  );

export async function processor3(stylesheet, options) {
  const processor = new XSLTProcessor({ engine: 'native', xsltVersion: '3.0', cache: false, ...options });
  await processor.importStylesheet(stylesheet);
  return processor;
}

/** The text of the result, or the code of the error: the standard one, if it has one. */
export async function outcomeOf(stylesheet, source = '<r/>', options = undefined) {
  try {
    return await (await processor3(stylesheet, options)).transformToXML(source);
  } catch (error) {
    if (error.name !== 'XsltError' || error.code === 'INTERNAL') throw error;
    return { error: error.standardCode ?? error.code };
  }
}
