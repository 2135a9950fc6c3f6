<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:for-each select="//n">
        <n>
          <xsl:number value="." format="001 "/><xsl:number value="." format="a "/><xsl:number value="." format="(A) "/>
          <xsl:number value="." format="i "/><xsl:number value="." format="{'I'}. "/><xsl:number value="." format="&#x661; "/>
          <xsl:number value=". * 1000" grouping-separator="." grouping-size="3"/>
        </n>
      </xsl:for-each>
      <xsl:for-each select="//deep">
        <xsl:number level="multiple" count="*" format="[1.a-I]"/><xsl:number level="multiple" count="*" format=" A"/>
      </xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
