<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:preserve-space elements="keep p:*"/>
  <xsl:strip-space elements="* p:strip"/>
  <xsl:template match="/"><out><xsl:copy-of select="/"/><xsl:copy-of select="document('other.xml')"/></out></xsl:template>
</xsl:stylesheet>
