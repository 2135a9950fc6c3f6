<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:for-each select="//a | //b">
        <xsl:sort select="@k"/>
        <xsl:variable name="k" select="@k"/>
        <n name="{name()}"><xsl:number/>,<xsl:number level="any"/>,<xsl:number level="any" count="*[@k = $k]"/></n>
      </xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
