/** Text as an attribute value, in either kind of quote, or as content. */
export function escapeAttribute(text: string): string {
  return text.replace(/[<>&"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const XSL_NAMESPACE = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
