<!-- Groups records by a key. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="by-group" match="row" use="group"/>
  <xsl:template match="/table">
    <groups>
      <xsl:for-each select="row[generate-id() = generate-id(key('by-group', group)[1])]">
        <xsl:variable name="members" select="key('by-group', group)"/>
        <group name="{group}" size="{count($members)}" total="{sum($members/amount)}">
          <xsl:for-each select="$members"><member><xsl:value-of select="name"/></member></xsl:for-each>
        </group>
      </xsl:for-each>
    </groups>
  </xsl:template>
</xsl:stylesheet>
