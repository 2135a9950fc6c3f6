<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:example:bench" exclude-result-prefixes="#all" expand-text="yes">
  <xsl:template match="/table">
    <cities>
      <xsl:for-each-group select="row" group-by="city">
        <xsl:sort select="current-grouping-key()"/>
        <city name="{current-grouping-key()}" rows="{count(current-group())}">
          <xsl:for-each-group select="current-group()" group-by="group">
            <xsl:sort select="sum(current-group()/amount)" order="descending"/>
            <group name="{current-grouping-key()}" most="{max(current-group()/amount)}">{current-group()/@id}</group>
          </xsl:for-each-group>
        </city>
      </xsl:for-each-group>
      <xsl:for-each-group select="row" group-adjacent="xs:integer(amount) idiv 50000">
        <run length="{count(current-group())}"/>
      </xsl:for-each-group>
    </cities>
  </xsl:template>
</xsl:stylesheet>
