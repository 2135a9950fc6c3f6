<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:example:bench" exclude-result-prefixes="#all" expand-text="yes">
  <xsl:template match="/table">
    <xsl:variable name="groups" select="distinct-values(row/group)"/>
    <xsl:iterate select="row">
      <xsl:param name="seen" as="xs:integer*" select="()"/>
      <xsl:on-completion><places groups="{count($groups)}">{$seen}</places></xsl:on-completion>
      <xsl:next-iteration><xsl:with-param name="seen" select="$seen, index-of($groups, group)"/></xsl:next-iteration>
    </xsl:iterate>
  </xsl:template>
</xsl:stylesheet>
