<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:example:bench" exclude-result-prefixes="#all" expand-text="yes">
  <xsl:mode name="tidy" on-no-match="shallow-copy"/>
  <xsl:function name="f:card" as="element(card)">
    <xsl:param name="row" as="element(row)"/>
    <card id="{$row/@id}"><title>{$row/name}</title><xsl:copy-of select="$row/(city, note)"/></card>
  </xsl:function>
  <xsl:template match="/table">
    <xsl:variable name="cards"><cards><xsl:sequence select="row ! f:card(.)"/></cards></xsl:variable>
    <xsl:variable name="tidied"><xsl:apply-templates select="$cards" mode="tidy"/></xsl:variable>
    <result long="{count(row[string-length(f:card(.)) gt 46])}"><xsl:copy-of select="$tidied/cards/card[@city]"/></result>
  </xsl:template>
  <xsl:template match="card" mode="tidy" as="element()">
    <xsl:copy><xsl:apply-templates select="@*, city, title, note" mode="#current"/></xsl:copy>
  </xsl:template>
  <xsl:template match="city" mode="tidy"><xsl:attribute name="city" select="."/></xsl:template>
</xsl:stylesheet>
