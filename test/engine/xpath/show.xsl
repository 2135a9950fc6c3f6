<!-- Writes a value with its type: 'a string', [a node-set], or a bare number or boolean. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common">
  <xsl:output method="text" encoding="UTF-8"/>
  <xsl:template name="show">
    <xsl:param name="value"/>
    <xsl:choose>
      <xsl:when test="exsl:object-type($value) = 'string'">'<xsl:value-of select="$value"/>'</xsl:when>
      <xsl:when test="exsl:object-type($value) = 'node-set'">
        <xsl:text>[</xsl:text>
        <xsl:for-each select="$value">
          <xsl:if test="position() > 1"><xsl:text> </xsl:text></xsl:if>
          <xsl:choose>
            <xsl:when test="not(..)">/</xsl:when>
            <xsl:when test="self::*"><xsl:value-of select="concat(name(), @n)"/></xsl:when>
            <xsl:when test="self::text()">"<xsl:value-of select="."/>"</xsl:when>
            <xsl:when test="self::comment()">!<xsl:value-of select="."/></xsl:when>
            <xsl:when test="self::processing-instruction()">?<xsl:value-of select="name()"/></xsl:when>
            <xsl:when test="count(. | ../@*) = count(../@*)">@<xsl:value-of select="concat(name(), ../@n)"/></xsl:when>
            <xsl:otherwise>xmlns:<xsl:value-of select="name()"/></xsl:otherwise>
          </xsl:choose>
        </xsl:for-each>
        <xsl:text>]</xsl:text>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$value"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
