<!-- Paths inside a loop that do not depend on it. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/table">
    <shares>
      <xsl:for-each select="row">
        <share rows="{count(//row)}" parts="{round(1000000 * amount div sum(/table/row/amount))}"/>
      </xsl:for-each>
    </shares>
  </xsl:template>
</xsl:stylesheet>
