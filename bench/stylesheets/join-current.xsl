<!-- A join by current(), with no key. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/table">
    <pairs>
      <xsl:for-each select="row">
        <pair from="{name}" to="{//row[@id = current()/@ref]/name}"/>
      </xsl:for-each>
    </pairs>
  </xsl:template>
</xsl:stylesheet>
