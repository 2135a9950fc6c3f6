<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><HTML><head><title>t</title></head><body><hr/></body></HTML></xsl:template>
</xsl:stylesheet>
