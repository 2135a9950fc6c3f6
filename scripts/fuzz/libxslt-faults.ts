// Faults of libxslt that are too rare to keep out of generated stylesheets (see UNPORTABLE for the common ones).

/** The alternatives of a pattern. */
function alternativesOf(pattern: string): string[] {
  const alternatives = [''];
  let depth = 0;
  for (const [token] of pattern.matchAll(/'[^']*'|./gs)) {
    if (token === '[' || token === '(') depth++;
    if (token === ']' || token === ')') depth--;
    if (token === '|' && depth === 0) alternatives.push('');
    else alternatives[alternatives.length - 1] += token;
  }
  return alternatives.map((alternative) => alternative.trim());
}

/** An element's pattern as a test of membership, which libxml2's XPath evaluates in place of libxslt's matcher. */
function asMembership(pattern: string): string {
  const isForElements = !/(@[\w:*]+|\(\))$/.test(pattern);
  if (!isForElements || !pattern.includes('[')) return pattern;
  const path = /^(\/|key\(|id\()/.test(pattern) ? pattern : `//${pattern}`;
  return `*[count(. | ${path}) = count(${path})]`;
}

/**
 * By kind, a rewriting that keeps a stylesheet's meaning and avoids the fault. A difference is put down to a fault only
 * if xsltproc, given the rewritten stylesheet, arrives at our result for the original.
 */
export const LIBXSLT_FAULTS: Record<string, (stylesheet: string) => string> = {
  // It keeps positions among siblings from one match to the next, and uses them for the wrong step or name.
  'positions in patterns': (stylesheet) =>
    stylesheet.replace(
      /(<xsl:template [^>]*?match=")([^"]*)(?="[^>]* priority=)/g,
      (_, start, pattern) => start + alternativesOf(pattern).map(asMembership).join(' | '),
    ),
  // It puts // before an alternative that follows "| ", even if that starts at the root.
  "an absolute path in a key's union": (stylesheet) =>
    stylesheet.replace(/(<xsl:key [^>]*?match=")([^"]*)("(?:"[^"]*"|[^">])*\/>)/g, (_, start, pattern, end) =>
      alternativesOf(pattern)
        .map((alternative) => start + alternative + end)
        .join(''),
    ),
  // It makes a text node even when there is no number to write.
  'an empty text node from xsl:number': (stylesheet) =>
    stylesheet.replace(
      /<xsl:number\b(?:"[^"]*"|[^">])*\/>/g,
      (number) =>
        `<xsl:if test="1"><xsl:variable name="numbered">${number}</xsl:variable><xsl:value-of select="$numbered"/></xsl:if>`,
    ),
};
