<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:example:bench" exclude-result-prefixes="#all" expand-text="yes">
  <xsl:function name="f:divisor" as="xs:integer">
    <xsl:param name="one" as="xs:integer"/>
    <xsl:param name="other" as="xs:integer"/>
    <xsl:sequence select="if ($other eq 0) then $one else f:divisor($other, $one mod $other)"/>
  </xsl:function>
  <xsl:function name="f:digits" as="xs:integer*">
    <xsl:param name="number" as="xs:integer"/>
    <xsl:sequence select="if ($number lt 10) then $number else (f:digits($number idiv 10), $number mod 10)"/>
  </xsl:function>
  <xsl:function name="f:label">
    <xsl:param name="row"/>
    <xsl:choose>
      <xsl:when test="$row/amount > 50000">high</xsl:when>
      <xsl:otherwise><xsl:value-of select="$row/city"/></xsl:otherwise>
    </xsl:choose>
  </xsl:function>
  <xsl:template match="/table">
    <numbers>
      <xsl:for-each select="row">
        <number label="{f:label(.)}" divisor="{f:divisor(amount, 5040)}">{sum(for-each(f:digits(amount), function ($digit) { $digit * $digit }))}</number>
      </xsl:for-each>
    </numbers>
  </xsl:template>
</xsl:stylesheet>
