<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output indent="yes"/>

  <xsl:template match="/">
    <p>Hello, <xsl:value-of select="greeting/@to"/>!</p>
  </xsl:template>
</xsl:stylesheet>
