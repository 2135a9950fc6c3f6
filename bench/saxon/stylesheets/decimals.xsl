<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:example:bench" exclude-result-prefixes="#all" expand-text="yes">
  <xsl:template match="/table">
    <invoice total="{sum(row ! round(xs:decimal(amount) div 100 * 1.19, 2))}">
      <xsl:for-each select="row">
        <xsl:variable name="net" as="xs:decimal" select="xs:decimal(amount) div 100"/>
        <xsl:variable name="tax" as="xs:decimal" select="round($net * 19) div 100"/>
        <line net="{$net}" gross="{format-number($net + $tax, '#,##0.00')}" exact="{$tax eq $net * 0.19}"/>
      </xsl:for-each>
    </invoice>
  </xsl:template>
</xsl:stylesheet>
