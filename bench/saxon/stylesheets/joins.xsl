<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:example:bench" exclude-result-prefixes="#all" expand-text="yes">
  <xsl:template match="/table"><links><xsl:apply-templates select="row"/></links></xsl:template>
  <xsl:template match="row">
    <link to="{//row[@id = current()/@ref]/name}" peers="{count(../row[group = current()/group])}"/>
  </xsl:template>
</xsl:stylesheet>
