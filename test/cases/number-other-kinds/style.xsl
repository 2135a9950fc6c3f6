<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:for-each select="doc/node() | //@x"><n><xsl:number/></n></xsl:for-each>
      <none><xsl:number count="missing" level="multiple"/><xsl:number count="missing"/></none>
    </out>
  </xsl:template>
</xsl:stylesheet>
