<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">text<a/><b/>more</xsl:template>
</xsl:stylesheet>
