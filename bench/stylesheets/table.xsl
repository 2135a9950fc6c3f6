<!-- Records as an HTML table. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" encoding="UTF-8" indent="no"/>
  <xsl:template match="/table">
    <html><body><table><xsl:apply-templates select="row"/></table></body></html>
  </xsl:template>
  <xsl:template match="row">
    <tr id="{@id}">
      <xsl:if test="position() mod 2 = 0"><xsl:attribute name="class">even</xsl:attribute></xsl:if>
      <td><a href="#{@ref}"><xsl:value-of select="name"/></a></td>
      <td><xsl:value-of select="translate(city, 'abcdefghijklmnopqrstuvwxyz', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ')"/></td>
      <td><xsl:value-of select="format-number(amount div 100, '#,##0.00')"/></td>
      <td><xsl:value-of select="note"/></td>
    </tr>
  </xsl:template>
</xsl:stylesheet>
