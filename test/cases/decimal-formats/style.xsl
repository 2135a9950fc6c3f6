<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:decimal-format NaN="none" infinity="lots" minus-sign="~"/>
  <xsl:decimal-format name="p:eu" decimal-separator="," grouping-separator="."/>
  <xsl:decimal-format name="odd" digit="x" pattern-separator="|" percent="c" per-mille="m"/>
  <xsl:template match="/">
    <out nan="{format-number('x', '0')}" infinite="{format-number(-1 div 0, '0')}" minus="{format-number(-2, '0')}"
         eu="{format-number(-1234.5, '#.##0,00', 'p:eu')}" computed="{format-number(0.25, 'x0c', concat('o', 'dd'))}"
         negative="{format-number(-0.25, 'x0m|(x0m)', 'odd')}"/>
  </xsl:template>
</xsl:stylesheet>
