<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="e" priority="-1">e:third </xsl:template>
</xsl:stylesheet>
