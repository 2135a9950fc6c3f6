<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="page.xsl"/>
  <xsl:param name="currency" select="'€'"/>

  <xsl:template match="course">
    <h2><xsl:value-of select="@name"/></h2>
    <ul><xsl:apply-templates select="dish | wine"/></ul>
  </xsl:template>

  <xsl:template match="dish">
    <li>
      <span><xsl:value-of select="."/></span>
      <xsl:for-each select="document('diets.xml')//diet[@code = current()/@diet]">
        <small><xsl:value-of select="."/></small>
      </xsl:for-each>
      <b><xsl:value-of select="concat($currency, format-number(@price, '0.00'))"/></b>
    </li>
  </xsl:template>

  <xsl:template match="wine">
    <li><em><xsl:value-of select="."/></em></li>
  </xsl:template>
</xsl:stylesheet>
