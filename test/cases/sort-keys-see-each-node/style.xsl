<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:for-each select="//use">
        <xsl:sort select="//rank[@of = current()/@ref]" data-type="number"/>
        <xsl:sort select="@n" order="descending"/>
        <use n="{@n}" next="{following-sibling::use/@n}"/>
      </xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
