<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="json" indent="yes"/>
  <xsl:variable name="prices" select="json-doc('fares.json')"/>

  <xsl:template match="/">
    <xsl:map>
      <xsl:for-each-group select="//sailing" group-by="@to">
        <xsl:map-entry key="string(@to)" select="map {
          'fare': $prices?fares(string(@to)),
          'currency': $prices?currency,
          'leaves': array { current-group() ! substring(@leaves, 1, 5) }
        }"/>
      </xsl:for-each-group>
    </xsl:map>
  </xsl:template>
</xsl:stylesheet>
