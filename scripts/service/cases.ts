/** Requests whose right answer is known without running them. */
export interface Case {
  readonly kind: string;
  /** The JSON form of POST /transform. */
  readonly body: object;
  readonly status: number;
  /** The result, for a good request. */
  readonly result?: string;
}

export function stylesheet(templates: string, attributes = 'version="1.0"'): string {
  return `<xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform" ${attributes}>${templates}</xsl:stylesheet>`;
}

export const TEXT_OUTPUT = '<xsl:output method="text"/>';

/** Gives the parameter `id`, a colon, and the sum of the `n` elements. */
export const SUM = stylesheet(
  `${TEXT_OUTPUT}<xsl:param name="id"/>
  <xsl:template match="/"><xsl:value-of select="concat($id, ':', sum(//n))"/></xsl:template>`,
);

/** Makes 2^60 calls at a depth of 60, and writes nothing: only a deadline ends it. */
export const LOOP = stylesheet(
  `<xsl:template match="/" name="fork"><xsl:param name="depth" select="60"/><xsl:if test="$depth">
    <xsl:call-template name="fork"><xsl:with-param name="depth" select="$depth - 1"/></xsl:call-template>
    <xsl:call-template name="fork"><xsl:with-param name="depth" select="$depth - 1"/></xsl:call-template>
  </xsl:if></xsl:template>`,
);

/** Gives as many megabytes of `x` as the parameter `megabytes` says, from any source. */
export const FILLER = stylesheet(
  `${TEXT_OUTPUT}<xsl:param name="megabytes"/><xsl:template match="/" name="fill">
    <xsl:param name="left" select="$megabytes * 1024"/><xsl:if test="$left > 0">${'x'.repeat(1024)}<xsl:call-template
    name="fill"><xsl:with-param name="left" select="$left - 1"/></xsl:call-template></xsl:if></xsl:template>`,
);

/** Backtracks for ever inside one call, where the engine cannot look at the clock. */
export const ENDLESS_MATCH = stylesheet(
  `<xsl:template match="/"><xsl:value-of select="regexp:test('${'a'.repeat(64)}!', '^(a+)+\\1$')"/></xsl:template>`,
  'version="1.0" xmlns:regexp="http://exslt.org/regular-expressions"',
);

/** Whole numbers below a bound, the same for the same seed (a Lehmer generator). */
export function seeded(seed: number): (bound: number) => number {
  let state = (Math.abs(seed) % 2_147_483_646) + 1;
  return (bound) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % bound;
  };
}

export function numbers(random: (bound: number) => number, most: number): { source: string; sum: number } {
  const values = Array.from({ length: 1 + random(most) }, () => random(1000));
  const source = `<list>${values.map((value) => `<n>${value}</n>`).join('')}</list>`;
  return { source, sum: values.reduce((sum, value) => sum + value) };
}

export function sumCase(id: number, random: (bound: number) => number, most = 300): Case {
  const { source, sum } = numbers(random, most);
  return { kind: 'good', body: { source, stylesheet: SUM, params: { id } }, status: 200, result: `${id}:${sum}` };
}
