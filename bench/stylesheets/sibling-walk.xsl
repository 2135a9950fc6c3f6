<!-- Walks from each record to the next. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/table">
    <rows><xsl:apply-templates select="row[1]"/></rows>
  </xsl:template>
  <xsl:template match="row">
    <row id="{@id}" after="{preceding-sibling::*[1]/@id}"/>
    <xsl:apply-templates select="following-sibling::*[1]"/>
  </xsl:template>
</xsl:stylesheet>
