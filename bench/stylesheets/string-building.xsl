<!-- Builds one string by recursion, a record at a time. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/table">
    <names><xsl:call-template name="join"><xsl:with-param name="row" select="row[1]"/></xsl:call-template></names>
  </xsl:template>
  <xsl:template name="join">
    <xsl:param name="row"/>
    <xsl:param name="joined" select="''"/>
    <xsl:choose>
      <xsl:when test="$row">
        <xsl:call-template name="join">
          <xsl:with-param name="row" select="$row/following-sibling::row[1]"/>
          <xsl:with-param name="joined" select="concat($joined, $row/name, ';')"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$joined"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
