<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:for-each select="//use">
        <use one="{//item[@id = current()/@ref]}" all="{count(//item[current()/@ref = @id])}" own="{count(//item[@id = ./@ref])}"/>
      </xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
