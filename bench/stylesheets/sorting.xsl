<!-- Sorts records by a text key and a number. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/table">
    <sorted>
      <xsl:for-each select="row">
        <xsl:sort select="city"/>
        <xsl:sort select="amount" data-type="number" order="descending"/>
        <row id="{@id}"><xsl:value-of select="name"/></row>
      </xsl:for-each>
    </sorted>
  </xsl:template>
</xsl:stylesheet>
