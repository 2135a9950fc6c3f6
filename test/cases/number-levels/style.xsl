<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:for-each select="//p">
        <p>
          <xsl:number/>|<xsl:number count="s"/>|<xsl:number level="multiple" count="c | s | p"/>
          <xsl:text>|</xsl:text><xsl:number level="multiple" count="*" from="c" format="A-i"/>
          <xsl:text>|</xsl:text><xsl:number level="any"/>|<xsl:number level="any" from="c"/>
          <xsl:text>|</xsl:text><xsl:number level="any" count="s | p[@k]"/>
        </p>
      </xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
