<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><out id="{name(id('x'))}"><xsl:copy-of select="/"/></out></xsl:template>
</xsl:stylesheet>
