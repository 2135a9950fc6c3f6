<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="b" mode="m"><not-imported-by-middle/></xsl:template>
</xsl:stylesheet>
