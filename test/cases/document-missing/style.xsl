<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><out count="{count(document('missing.xml'))}"/></xsl:template>
</xsl:stylesheet>
