<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:for-each select="doc/n">
        <n>
          <xsl:if test="text()">text </xsl:if>
          <xsl:if test="number(.)">number </xsl:if>
          <xsl:choose>
            <xsl:when test=". > 1">many</xsl:when>
            <xsl:when test=". > 0">one</xsl:when>
            <xsl:otherwise>none</xsl:otherwise>
          </xsl:choose>
          <xsl:choose><xsl:when test="''">never</xsl:when></xsl:choose>
        </n>
      </xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
