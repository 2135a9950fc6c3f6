import { XSLTProcessor, XsltError } from '../../library/index.js';

export { listing, makeFolder } from './cache/folder.js';
export { down, redirect, reply, startOrigin } from './remote/origin.js';

export const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const EXTENSIONS = 'xmlns:exsl="http://exslt.org/common" xmlns:f="urn:f" extension-element-prefixes="exsl f"';

export const sheet = (declarations) =>
  `<xsl:stylesheet version="1.0" ${XSL} ${EXTENSIONS}>${declarations}</xsl:stylesheet>`;

/** A stylesheet that writes text, from one template for the root. */
export const textSheet = (body, declarations = '') =>
  sheet(`${declarations}<xsl:output method="text"/><xsl:template match="/">${body}</xsl:template>`);

export const xmlSheet = (body, declarations = '') =>
  sheet(`<xsl:output omit-xml-declaration="yes"/>${declarations}<xsl:template match="/">${body}</xsl:template>`);

export const valueSheet = (select, declarations) => textSheet(`<xsl:value-of select="${select}"/>`, declarations);

export const COPY = xmlSheet('<xsl:copy-of select="."/>');

export async function processorFor(stylesheet, options) {
  const processor = new XSLTProcessor(options);
  await processor.importStylesheet(stylesheet);
  return processor;
}

export async function transform(stylesheet, source = '<r/>', options = undefined) {
  return (await (await processorFor(stylesheet, options)).transformToXML(source)).trimEnd();
}

/** The XsltError that some work ends with. */
export async function failureOf(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    if (error instanceof XsltError) return error;
    throw error;
  }
  throw new Error('it did not fail');
}

/** Options that collect the texts of messages and warnings in `texts`. */
export function listening() {
  const texts = [];
  return { texts, options: { onMessage: ({ text }) => texts.push(text) } };
}
