<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="text"/>
  <xsl:template match="/"><a x="no">&lt;&amp;<xsl:comment>no</xsl:comment><xsl:copy-of select="/"/></a></xsl:template>
</xsl:stylesheet>
